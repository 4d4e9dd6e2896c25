import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { startHttpServer } from './httpServer.js';

const ISSUER = 'https://login.example.com';

/** A JWKS server on loopback, and tokens signed with its current key. */
export async function startIdentityProvider() {
  let key;
  let generation = 0;
  const rotate = async () => {
    const { privateKey, publicKey } = await generateKeyPair('ES256');
    key = { privateKey, jwk: { ...(await exportJWK(publicKey)), kid: `key-${++generation}` } };
  };
  await rotate();
  const { url, server } = await startHttpServer((_request, response) =>
    response.end(JSON.stringify({ keys: [key.jwk] })),
  );
  const claimsOf = (claims) => ({
    iss: ISSUER,
    aud: 'rolecall',
    exp: Math.floor(Date.now() / 1000) + 600,
    email: 'pat@example.com',
    groups: ['admins'],
    ...claims,
  });
  return {
    server,
    rotate,
    claimsOf,
    publicKey: () => key.jwk,
    env: { ROLECALL_JWKS_URL: `${url}/keys`, ROLECALL_JWT_ISSUER: ISSUER, ROLECALL_JWT_AUDIENCE: 'rolecall' },
    sign: (claims = {}) =>
      new SignJWT(claimsOf(claims))
        .setProtectedHeader({ alg: 'ES256', kid: key.jwk.kid })
        .sign(key.privateKey),
  };
}
