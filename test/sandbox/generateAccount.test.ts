import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generateAccount } from '../../src/sandbox/index.js';

test('the same options give the same account, and another seed gives another', () => {
  expect(generateAccount({ seed: 5, now: 2e12 })).toEqual(generateAccount({ seed: 5, now: 2e12 }));
  expect(generateAccount({ seed: 6, now: 2e12 })).not.toEqual(generateAccount({ seed: 5, now: 2e12 }));
});

test('every account starts with the owner, the token member and five plain members', () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 10, max: 100 }), (seed, size) => {
      const { members, tokenMemberId } = generateAccount({ seed, members: size });
      expect(members).toHaveLength(size);
      expect(members.filter(({ role }) => role === 'owner')).toEqual([members[0]]);
      expect(members[1]).toMatchObject({ id: tokenMemberId, role: 'admin' });
      expect(members.slice(2, 7).map((m) => [m.email, m.role, m.customRoleIds, m.roleAttributes])).toEqual([
        ['ana.silva@example.com', 'writer', [], {}],
        ['ben.okafor@example.com', 'reader', [], {}],
        ['chen.wei@example.com', 'writer', [], {}],
        ['dara.novak@example.com', 'reader', [], {}],
        ['eli.haddad@example.com', 'reader', [], {}],
      ]);
    }),
  );
});

test('a large account has unique IDs and addresses, and the awkward kinds of member', () => {
  const { members } = generateAccount({ members: 20_000 });
  expect(new Set(members.map(({ id }) => id)).size).toBe(20_000);
  expect(new Set(members.map(({ email }) => email)).size).toBe(20_000);
  expect(members.every(({ id }) => /^[0-9a-f]{24}$/.test(id))).toBe(true);
  expect(members.some(({ role, customRoleIds }) => role === 'admin' && customRoleIds.length > 0)).toBe(true);
  expect(members.some(({ firstName }) => firstName === undefined)).toBe(true);
  expect(members.map(({ lastSeen }) => lastSeen)).toEqual(expect.arrayContaining(['never', 'noData']));
});
