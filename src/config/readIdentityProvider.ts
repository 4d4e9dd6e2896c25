import type { IdentityProvider } from '../http/jwtAuthenticator.js';
import type { Variables } from './Variables.js';

export const JWT_VARIABLES = ['ROLECALL_JWKS_URL', 'ROLECALL_JWT_ISSUER', 'ROLECALL_JWT_AUDIENCE'] as const;

export function readIdentityProvider(variables: Variables): IdentityProvider | undefined {
  const missing = JWT_VARIABLES.filter((name) => variables.text(name) === undefined);
  if (missing.length === JWT_VARIABLES.length) return undefined;
  for (const name of missing) {
    variables.problem(name, `is not set. Sign-in needs all of ${JWT_VARIABLES.join(', ')}.`);
  }

  const url = variables.secureUrl('ROLECALL_JWKS_URL', 'https://login.example.com/.well-known/jwks.json');
  const issuer = variables.text('ROLECALL_JWT_ISSUER');
  const audience = variables.text('ROLECALL_JWT_AUDIENCE');
  return url && issuer && audience ? { jwksUrl: url.href, issuer, audience } : undefined;
}
