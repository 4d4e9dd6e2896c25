// Fault runs that random cases reach about once in a thousand, so that every test run has them.
const plain = (role: string, ...customRoles: string[]) => ({
  role,
  customRoles,
  roleAttributes: [],
  teams: [],
  grants: [],
});
const late = (afterMs: number) => ({ kind: 'landLate', afterMs, status: 504 });
const half = (answer: string) => ({ kind: 'firstInstructionOnly', answer });
const cancelled = {
  interruption: 'cancel',
  readLagMs: 0,
  edit: null,
  atOnce: false,
  faultsInUndoing: [],
  redundantTeamWrite: 'ignored',
  previewed: { change: false, undoing: false },
  releasedLate: false,
};

export const HARD_CASES = [
  // A late write shows while half of a later try undoes it.
  {
    ...cancelled,
    first: [plain('READER'), plain('READER'), plain('WRITER', 'auditor')],
    request: { kind: 'setAccess', names: ['cy'], values: plain('ADMIN', 'support') },
    readLagMs: 1000,
    faults: [late(4000), { kind: 'status', status: 500, afterSaving: true }, half('drop')],
    undoing: 'noAccess',
  },
  // A lock-out's wipe looks like part of a cancelled list replacement.
  {
    ...cancelled,
    first: [plain('READER', 'support'), plain('READER'), plain('READER')],
    request: { kind: 'setListByFilter', names: ['ana'], values: plain('READER', 'editor') },
    readLagMs: 1000,
    faults: [{ kind: 'dropBefore' }],
    undoing: 'noAccess',
    atOnce: true,
  },
  // A stopped change must not finish half a write over a later lock-out.
  {
    ...cancelled,
    first: [plain('READER'), plain('READER', 'editor'), plain('READER', 'editor')],
    request: { kind: 'import', names: ['ana', 'ben', 'cy'], values: plain('ADMIN', 'auditor', 'editor') },
    faults: [half('drop'), half('ok'), late(4000)],
    edit: { kind: 'lockOut', name: 'cy', beforeRequest: 3 },
    undoing: 'noAccess',
    faultsInUndoing: [late(4000)],
  },
  // A repeated write overwrites an outside edit, which a read that lags then shows.
  {
    ...cancelled,
    interruption: 'none',
    first: [plain('READER'), plain('READER'), plain('READER')],
    request: { kind: 'setAccessAndTeams', names: ['ben'], values: { ...plain('ADMIN'), teams: ['web'] } },
    readLagMs: 9000,
    faults: [{ kind: 'dropAfter' }, late(500)],
    edit: { kind: 'addRole', name: 'ben', beforeRequest: 3 },
    undoing: 'lockOut',
  },
  // A revert is planned from half of a change, and the other half lands while it runs.
  {
    ...cancelled,
    interruption: 'revokedToken',
    first: [{ ...plain('READER'), teams: ['web'] }, plain('READER'), plain('READER')],
    request: { kind: 'setAccessAndTeams', names: ['ana'], values: plain('ADMIN') },
    readLagMs: 4000,
    faults: [{ kind: 'dropBefore' }, late(500), late(15_000)],
    undoing: 'revert',
    atOnce: true,
    faultsInUndoing: [{ kind: 'status', status: 409 }],
  },
  // The last try lands whole, while reads still show half of the try before it.
  {
    ...cancelled,
    interruption: 'none',
    first: [plain('WRITER'), plain('ADMIN', 'support'), plain('READER')],
    request: { kind: 'setEveryonesRole', names: ['ana', 'ben', 'cy'], values: plain('WRITER') },
    readLagMs: 9000,
    faults: [{ kind: 'status', status: 409 }, late(15_000)],
    undoing: 'revert',
    atOnce: true,
    faultsInUndoing: [{ kind: 'omitMembers', saved: true }, half('ok')],
  },
  // A team refuses a retry because the lost write has landed, which reads do not show yet.
  {
    ...cancelled,
    interruption: 'none',
    first: [{ ...plain('ADMIN'), teams: ['web-oncall'] }, plain('READER'), plain('READER')],
    request: {
      kind: 'setAccessAndTeams',
      names: ['ana'],
      values: { ...plain('ADMIN', 'auditor'), teams: ['web'] },
    },
    redundantTeamWrite: 'badRequest',
    readLagMs: 9000,
    faults: [late(15_000)],
    undoing: 'revert',
  },
  // A write overwrites an outside edit, which is all that reads show. There seems to be nothing to take back.
  ...['revert', 'expiry'].map((undoing) => ({
    ...cancelled,
    interruption: 'none',
    first: [plain('READER'), plain('READER'), plain('READER')],
    request: { kind: 'add', names: ['ana'], values: plain('READER', 'support') },
    readLagMs: 9000,
    faults: [],
    edit: { kind: 'addRole', name: 'ana', beforeRequest: 0 },
    undoing,
    atOnce: true,
  })),
];
