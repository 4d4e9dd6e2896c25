import { resolve } from 'node:path';
import type { DestinationStream } from 'pino';
import type { ApiKey } from '../http/Authenticator.js';
import type { TransportOptions } from '../launchdarkly/Transport.js';
import { ConfigError } from './ConfigError.js';
import { type Environment, Variables } from './Variables.js';
import { readApiKeys } from './readApiKeys.js';
import { readLaunchDarkly } from './readLaunchDarkly.js';
import { type PolicyFile, readPolicy } from './readPolicy.js';

export interface Config {
  readonly launchDarkly: Omit<TransportOptions, 'observer'>;
  readonly apiKeys: readonly ApiKey[];
  readonly policy: PolicyFile;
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
    policy: readPolicy(variables),
    databaseUrl: readDatabaseUrl(variables),
    dataDir: resolve(variables.text('ROLECALL_DATA_DIR') ?? 'data'),
    host: variables.text('HOST') ?? '127.0.0.1',
    port: variables.integer('PORT', 0, 65_535) ?? 4000,
    patienceSeconds: variables.integer('ROLECALL_PATIENCE_SECONDS', 1, 86_400) ?? 600,
    logLevel: variables.oneOf('LOG_LEVEL', LOG_LEVELS) ?? 'info',
    demo,
  };
  if (!demo && variables.list('ROLECALL_API_KEYS').length === 0) {
    variables.problem(
      'ROLECALL_API_KEYS',
      'is not set, so nobody could sign in. Set it to name:read+write:secret, with a secret from `openssl rand -hex 24`.',
    );
  }
  return { config, problems: variables.problems };
}

function readDatabaseUrl(variables: Variables): string | undefined {
  const url = variables.text('DATABASE_URL');
  if (url === undefined || /^postgres(ql)?:\/\//.test(url)) return url;
  return variables.problem(
    'DATABASE_URL',
    'must look like postgres://user:password@host/database. Unset it to use SQLite.',
  );
}
