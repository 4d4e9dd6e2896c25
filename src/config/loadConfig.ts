import { resolve } from 'node:path';
import type { DestinationStream } from 'pino';
import type { Clock } from '../common/Clock.js';
import type { ApiKey } from '../http/Authenticator.js';
import type { IdentityProvider } from '../http/jwtAuthenticator.js';
import type { OidcSettings } from '../http/signIn/OidcClient.js';
import type { Receiver } from '../notifications/receivers.js';
import type { TransportOptions } from '../launchdarkly/Transport.js';
import type { StoreLimits } from '../store/StoreLimits.js';
import { ConfigError } from './ConfigError.js';
import { keyEntries, readApiKeys } from './readApiKeys.js';
import { OIDC_ISSUER, readCompanySignIn, readPublicUrl } from './readCompanySignIn.js';
import { JWT_VARIABLES, readIdentityProvider } from './readIdentityProvider.js';
import { readLaunchDarkly } from './readLaunchDarkly.js';
import { type PolicyFile, readPolicy } from './readPolicy.js';
import { readReceivers } from './readReceivers.js';
import { type Environment, Variables } from './Variables.js';

export interface Config {
  readonly launchDarkly: Omit<TransportOptions, 'observer'>;
  readonly apiKeys: readonly ApiKey[];
  readonly identityProvider?: IdentityProvider;
  readonly companySignIn?: OidcSettings;
  /** Where people reach this server, with no trailing slash. */
  readonly publicUrl?: string;
  /** Who is told when something needs a person. */
  readonly receivers?: readonly Receiver[];
  readonly policy: PolicyFile;
  readonly corsOrigins: readonly string[];
  /** For each actor, on each replica. */
  readonly requestsPerMinute: number;
  /** PostgreSQL. Without it, the store is SQLite in `dataDir`. */
  readonly databaseUrl?: string;
  readonly dataDir: string;
  readonly host: string;
  readonly port: number;
  /** How long throttling or an outage may stall a change before it fails. */
  readonly patienceSeconds: number;
  readonly logLevel: string;
  /** Where log lines go. Standard output if unset. */
  readonly logDestination?: DestinationStream;
  /** How often to look for background work. Every second if unset. */
  readonly tickMs?: number;
  /** How long the store is waited for. No variable sets it. */
  readonly storeLimits?: Partial<StoreLimits>;
  /** The system's if unset. */
  readonly clock?: Clock;
  /** Lets everyone in, and says that the account is the sandbox. No variable sets it. */
  readonly demo?: boolean;
}

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

/** Reads the environment and the policy file. Throws a ConfigError that lists every problem. */
export function loadConfig(environment: Environment = process.env): Config {
  const { config, problems } = readConfig(environment);
  if (problems.length > 0) throw new ConfigError(problems);
  return config;
}

/** With problems, the config holds defaults where they were found. */
export function readConfig(environment: Environment, demo = false): { config: Config; problems: string[] } {
  const variables = new Variables(environment);
  const config: Config = {
    launchDarkly: readLaunchDarkly(variables),
    apiKeys: readApiKeys(variables),
    identityProvider: readIdentityProvider(variables),
    companySignIn: readCompanySignIn(variables),
    publicUrl: readPublicUrl(variables),
    receivers: readReceivers(variables),
    policy: readPolicy(variables, demo || peopleSignIn(variables)),
    corsOrigins: readOrigins(variables),
    requestsPerMinute: variables.integer('ROLECALL_REQUESTS_PER_MINUTE', 1, 1_000_000_000) ?? 6000,
    databaseUrl: readDatabaseUrl(variables),
    dataDir: resolve(variables.text('ROLECALL_DATA_DIR') ?? 'data'),
    host: variables.text('HOST') ?? '127.0.0.1',
    port: variables.integer('PORT', 0, 65_535) ?? 4000,
    patienceSeconds: variables.integer('ROLECALL_PATIENCE_SECONDS', 1, 86_400) ?? 600,
    logLevel: variables.oneOf('LOG_LEVEL', LOG_LEVELS) ?? 'info',
    demo,
  };
  if (!demo) checkSignIn(config, variables);
  return { config, problems: variables.problems };
}

function peopleSignIn(variables: Variables): boolean {
  return [...JWT_VARIABLES, OIDC_ISSUER].some((name) => variables.text(name));
}

function readDatabaseUrl(variables: Variables): string | undefined {
  const url = variables.text('DATABASE_URL');
  if (url === undefined || /^postgres(ql)?:\/\//.test(url)) return url;
  return variables.problem(
    'DATABASE_URL',
    'must look like postgres://user:password@host/database. Unset it to use SQLite.',
  );
}

function readOrigins(variables: Variables): string[] {
  return variables.list('ROLECALL_CORS_ORIGINS').flatMap((text) => {
    const url = URL.parse(text);
    if (url && /^https?:$/.test(url.protocol) && url.pathname === '/' && !text.includes('*')) {
      return url.origin;
    }
    variables.problem(
      'ROLECALL_CORS_ORIGINS',
      'must list origins such as https://portal.example.com, with no path or wildcard.',
    );
    return [];
  });
}

function checkSignIn({ apiKeys, policy }: Config, variables: Variables): void {
  const entries = keyEntries(variables).length;
  if (entries === 0 && !peopleSignIn(variables)) {
    variables.problem(
      'ROLECALL_API_KEYS',
      'is not set, nor is ROLECALL_JWKS_URL or ROLECALL_OIDC_ISSUER, so nobody could sign in. Set it to name:read+write:secret, with a secret from `openssl rand -hex 24`.',
    );
  }
  // Limits under a name that fits no key would leave the key that was meant unlimited.
  const keyNames = apiKeys.map(({ name }) => name.toLowerCase());
  for (const name of policy.actors.keys()) {
    if (keyNames.includes(name) && !name.includes('@')) {
      variables.problem('ROLECALL_POLICY', `has limits for "${name}". For the API key, write "key:${name}".`);
    } else if (name.startsWith('key:') && apiKeys.length === entries && !keyNames.includes(name.slice(4))) {
      variables.problem(
        'ROLECALL_POLICY',
        `has limits for "${name}", but ROLECALL_API_KEYS has no key of that name.`,
      );
    }
  }
}
