export type {
  SandboxAccount,
  SandboxEnvironment,
  SandboxFlag,
  SandboxGrant,
  SandboxMember,
  SandboxProject,
  SandboxRole,
  SandboxStatement,
  SandboxTeam,
  SandboxToken,
} from './SandboxAccount.js';
export type { RecordedRequest } from './readRequest.js';
export type { Fault } from './FaultQueue.js';
export type { RateLimit } from './RateLimiter.js';
export { generateAccount, type AccountOptions } from './generateAccount.js';
export { switchSettings, type Switches } from './Switches.js';
export { startSandbox, type Sandbox, type SandboxOptions } from './startSandbox.js';
export { sandboxCommand } from './sandboxCommand.js';
