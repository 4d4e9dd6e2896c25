import { policyTypos } from '../changes/guard/policyTypos.js';
import { readConfig } from '../config/loadConfig.js';
import { LaunchDarkly } from '../launchdarkly/LaunchDarkly.js';
import { nullOn, UpstreamError } from '../launchdarkly/UpstreamError.js';

/** Tests the configuration and the token. It only reads, and does not open the store. */
export async function check(): Promise<void> {
  const { config, problems } = readConfig(process.env);
  problems.forEach(fail);
  const { doubts = [] } = config.policy;
  doubts.forEach(fail);
  if (problems.length + doubts.length === 0) pass('The configuration is valid.');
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
    (await policyTypos(launchDarkly, config.policy)).forEach(fail);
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
