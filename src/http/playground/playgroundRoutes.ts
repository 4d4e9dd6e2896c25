import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { AppOptions } from '../AppOptions.js';
import { exampleTabs, inactiveWritersPlanner } from './exampleTabs.js';

/** Made by the build. The path is the same seen from `src` and from `dist`. */
const PAGE = new URL('../../../dist/playground.html.gz', import.meta.url);

/** GraphiQL is one page of inline script with workers made from blobs. Nothing may come from another host. */
const CONTENT_POLICY =
  "default-src 'self' data: blob:; script-src 'self' 'unsafe-inline' blob:; style-src 'unsafe-inline'; frame-ancestors 'none'";

export function wantsPlayground({ method, headers }: FastifyRequest): boolean {
  return method === 'GET' && headers.accept?.startsWith('text/html') === true;
}

export async function sendPlayground(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const page = await readFile(PAGE);
  const compressed = request.headers['accept-encoding']?.includes('gzip') === true;
  await reply
    .type('text/html; charset=utf-8')
    .header('content-security-policy', CONTENT_POLICY)
    .headers(compressed ? { 'content-encoding': 'gzip' } : {})
    .send(compressed ? page : await promisify(gunzip)(page));
}

/** The page asks here for its example tabs. They hold nothing of a real account, so no key is needed. */
export function playgroundRoutes(app: FastifyInstance, { changes, sandbox }: AppOptions): void {
  let demoPlanId: string | undefined;
  app.get('/graphql/playground.json', async (request) => {
    if (sandbox && demoPlanId === undefined) {
      // The Apply tab needs a plan to exist before anyone has run the Preview tab.
      const caller = { actor: { name: 'rolecall:playground', groups: [] }, requestId: request.id };
      const options = { dryRun: true, comment: "Prepared for the playground's Apply tab" };
      demoPlanId = (await changes.submissions.submit(caller, inactiveWritersPlanner(), options)).change?.id;
    }
    return { sandbox, tabs: exampleTabs({ sandbox, planId: demoPlanId }) };
  });
}
