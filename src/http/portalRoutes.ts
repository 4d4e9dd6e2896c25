import { readdir, readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { FastifyInstance } from 'fastify';

/** Made by the build. The path is the same seen from `src` and from `dist`. */
const BUILD = new URL('../../dist/portal/', import.meta.url);
const ASSETS = new URL('portal/assets/', BUILD);

const CONTENT_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** The portal's files hold nothing of the account, so no key is needed. */
export function portalRoutes(app: FastifyInstance): void {
  app.get('/portal/', (_request, reply) => reply.redirect('../portal'));
  app.get('/portal', async (_request, reply) => {
    const page = await readFile(new URL('index.html', BUILD));
    return reply
      .type('text/html; charset=utf-8')
      .header('content-security-policy', CONTENT_POLICY)
      .send(page);
  });
  app.get<{ Params: { name: string } }>('/portal/assets/:name', async ({ params: { name } }, reply) => {
    const type = TYPES[extname(name)];
    // Only a name from the listing is read, so no request can reach outside the build.
    if (!type || !(await readdir(ASSETS)).includes(name)) return reply.callNotFound();
    const asset = await readFile(new URL(name, ASSETS));
    // The name holds a hash of the content.
    return reply.type(type).header('cache-control', 'public, max-age=31536000, immutable').send(asset);
  });
}
