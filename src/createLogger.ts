import { type Logger, pino } from 'pino';
import type { Config } from './config/loadConfig.js';

export function createLogger({ logLevel, logDestination }: Config): Logger {
  return pino(
    { level: logLevel, formatters: { level: (level) => ({ level }) }, serializers: { err: summarise } },
    logDestination,
  );
}

/** Only these fields: a driver's error can carry its connection, password and all. */
function summarise(error: unknown): object {
  return error instanceof Error
    ? { type: error.name, message: error.message, stack: error.stack }
    : { message: String(error) };
}
