import { emailKey } from '../access/member.js';
import type { Policy } from '../changes/policy.js';
import { readConfig } from '../config/loadConfig.js';
import { LaunchDarkly } from '../launchdarkly/LaunchDarkly.js';
import { nullOn, UpstreamError } from '../launchdarkly/UpstreamError.js';

/** Tests the configuration and the token. It only reads, and does not open the store. */
export async function check(): Promise<void> {
  const { config, problems } = readConfig(process.env);
  problems.forEach(fail);
  if (problems.length === 0) pass('The configuration is valid.');
  // Without a sound token, host and proxy, a request could go to the wrong place.
  if (problems.some((problem) => /^(LAUNCHDARKLY_|LD_|HTTPS_PROXY)/.test(problem))) return;

  const launchDarkly = new LaunchDarkly(config.launchDarkly);
  try {
    const { accountId, ownMemberId } = await launchDarkly.identity();
    const kind =
      ownMemberId === null ? 'a service token' : `a personal token, so member ${ownMemberId} is protected`;
    pass(
      `${config.launchDarkly.origin} accepts the token for account ${accountId ?? '(not named)'}. It is ${kind}.`,
    );
    const members = await launchDarkly.members.page({}, 'NAME_ASC', { limit: 1, offset: 0 });
    pass(`Members can be read: ${await members.count()}.`);
    await checkPlan(launchDarkly);
    await checkPolicy(launchDarkly, config.policy);
  } catch (error) {
    if (!(error instanceof UpstreamError)) throw error;
    fail(`${error.code}: ${error.message}`);
  } finally {
    await launchDarkly.close();
  }
}

async function checkPlan({ roles, teams }: LaunchDarkly): Promise<void> {
  const lists = { 'Custom roles': await nullOn(403, roles.all()), Teams: await nullOn(403, teams.all()) };
  for (const [name, items] of Object.entries(lists)) {
    if (items) pass(`${name} can be read: ${items.length}.`);
    else note(`${name} cannot be read (403): the plan or the token does not allow it.`);
  }
  note(
    Object.values(lists).every(Boolean)
      ? 'This looks like an Enterprise plan, which allows bulk updates.'
      : 'This looks like a plan below Enterprise. Base roles can still be changed, with one request for each member.',
  );
  note('Reads cannot show whether the token may write. The first change will.');
}

/** A typo in these lists would switch a guard off without a sound. */
async function checkPolicy(
  launchDarkly: LaunchDarkly,
  { protectedMembers, adminCustomRoles }: Policy,
): Promise<void> {
  const emails = protectedMembers.filter((name) => name.includes('@'));
  const { byId, byEmail } = await launchDarkly.members.find(
    protectedMembers.filter((name) => !name.includes('@')),
    emails,
  );
  for (const name of protectedMembers.filter((each) => !byId.has(each) && !byEmail.has(emailKey(each)))) {
    fail(`The policy's protectedMembers lists ${name}, who is not in the account.`);
  }
  if (adminCustomRoles.length === 0) return;
  const { roles, complete } = await launchDarkly.knownRoles(adminCustomRoles);
  for (const key of adminCustomRoles.filter((each) => complete && !roles.some((role) => role.key === each))) {
    fail(`The policy's adminCustomRoles lists ${key}, which is not the key of a custom role.`);
  }
}

function pass(message: string): void {
  console.log(`ok    ${message}`);
}

function note(message: string): void {
  console.log(`note  ${message}`);
}

function fail(message: string): void {
  console.log(`FAIL  ${message}`);
  process.exitCode = 1;
}
