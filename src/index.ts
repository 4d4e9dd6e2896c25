export { ConfigError } from './config/ConfigError.js';
export { type Config, loadConfig } from './config/loadConfig.js';
export { createServer, type Server } from './createServer.js';
