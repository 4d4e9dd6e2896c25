import { parse, serialize } from 'cookie';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { AppOptions } from '../AppOptions.js';
import { HttpError } from '../HttpError.js';
import { SESSION_SECONDS } from './CompanySignIn.js';

const SESSION = 'rolecall_session';
const ATTEMPT = 'rolecall_sign_in';
const ATTEMPT_SECONDS = 600;

const attemptSchema = z.object({
  verifier: z.string(),
  state: z.string(),
  nonce: z.string(),
  view: z.string(),
});

/** The cookies reach only the portal's own routes. `/graphql` never reads one, so no other site can use them there. */
export function signInRoutes(app: FastifyInstance, { companySignIn: signIn, publicUrl }: AppOptions): void {
  app.get('/portal/session', async (request) => {
    const token = cookieOf(request, SESSION);
    return { company: signIn !== undefined, token: token && (await signIn?.isOpen(token)) ? token : null };
  });
  if (!signIn || !publicUrl) return;

  const portal = `${publicUrl}/portal`;
  const setCookie = (reply: FastifyReply, name: string, value: string, maxAge: number): void => {
    const { pathname: path, protocol } = new URL(portal);
    const options = { path, maxAge, httpOnly: true, sameSite: 'lax', secure: protocol === 'https:' } as const;
    void reply.header('set-cookie', serialize(name, value, options));
  };
  /** The page is told only the kind of problem, so that no link can put words on it. */
  const fail = (reply: FastifyReply, problem: string, view: string, error?: unknown): FastifyReply => {
    reply.log.warn(
      { problem, cause: error instanceof Error ? error.message : undefined },
      'a sign-in failed',
    );
    return reply.redirect(`${portal}?problem=${problem}${fragment(view)}`);
  };

  app.get<{ Querystring: { view?: unknown } }>('/portal/sign-in', async ({ query }, reply) => {
    const view = typeof query.view === 'string' && query.view.length <= 1000 ? query.view : '';
    try {
      const { url, attempt } = await signIn.provider.begin();
      setCookie(reply, ATTEMPT, JSON.stringify({ ...attempt, view }), ATTEMPT_SECONDS);
      return reply.redirect(url);
    } catch (error) {
      return fail(reply, 'unreachable', view, error);
    }
  });

  app.get('/portal/callback', async (request, reply) => {
    const attempt = attemptIn(cookieOf(request, ATTEMPT));
    setCookie(reply, ATTEMPT, '', 0);
    if (!attempt) return fail(reply, 'expired', '');
    try {
      setCookie(
        reply,
        SESSION,
        await signIn.finish(new URL(request.url, portal).search, attempt),
        SESSION_SECONDS,
      );
      return reply.redirect(portal + fragment(attempt.view));
    } catch (error) {
      return fail(reply, error instanceof HttpError ? 'claims' : 'refused', attempt.view, error);
    }
  });

  // No other site can send a DELETE without being allowed to.
  app.delete('/portal/session', async (request, reply) => {
    await signIn.signOut(cookieOf(request, SESSION) ?? '');
    setCookie(reply, SESSION, '', 0);
    return reply.code(204).send();
  });
}

function cookieOf({ headers }: FastifyRequest, name: string): string | undefined {
  return parse(headers.cookie ?? '')[name];
}

function attemptIn(cookie = ''): z.infer<typeof attemptSchema> | undefined {
  try {
    return attemptSchema.parse(JSON.parse(cookie));
  } catch {
    return undefined;
  }
}

/** The view only ever becomes the fragment of the portal's own address, so it cannot lead to another site. */
function fragment(view: string): string {
  return /^\/[!-~]*$/.test(view) ? `#${view}` : '';
}
