// The limit for a list query: it parses LaunchDarkly's answer, picks the fields and serialises them, and does nothing else.
import { transcode } from 'node:buffer';
import { createServer } from 'node:http';
import { Pool } from 'undici';
import { exchange } from '../../dist/launchdarkly/exchange.js';
import { announce } from '../kit/announce.js';

interface Named {
  key: string;
  name: string;
}

interface Item {
  _id: string;
  email: string;
  firstName?: string;
  lastName?: string;
  role: string;
  customRolesInfo?: Named[];
  teams?: Named[];
}

const [origin = '', token] = process.argv.slice(2);
const pool = new Pool(origin, { connections: 64 });
const named = (items: Named[] = []): Named[] => items.map(({ key, name }) => ({ key, name }));

async function answerTo(path: string): Promise<Buffer> {
  const { body } = await exchange(
    pool,
    { origin, path, method: 'GET', headers: { authorization: token } },
    10_000,
  );
  const { items, totalCount }: { items: Item[]; totalCount: number } = JSON.parse(
    transcode(body, 'utf8', 'utf16le').toString('utf16le'),
  );
  const nodes = items.map((item) => ({
    id: item._id,
    email: item.email,
    firstName: item.firstName ?? null,
    lastName: item.lastName ?? null,
    role: item.role,
    customRoles: named(item.customRolesInfo),
    teams: named(item.teams),
  }));
  return Buffer.from(JSON.stringify({ data: { members: { totalCount, nodes } } }));
}

announce(
  createServer(({ url = '/' }, response) => {
    answerTo(url).then(
      (answer) => response.end(answer),
      () => response.destroy(),
    );
  }),
);
