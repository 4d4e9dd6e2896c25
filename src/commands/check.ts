import type { Team } from '../access/member.js';
import { withAccountRoles } from '../changes/guard/withAccountRoles.js';
import { readConfig } from '../config/loadConfig.js';
import { policyTypos } from '../config/policyTypos.js';
import { LaunchDarkly } from '../launchdarkly/LaunchDarkly.js';
import { inParallel } from '../launchdarkly/Listing.js';
import { nullOn, UpstreamError, upstreamError } from '../launchdarkly/UpstreamError.js';
import { checkSignIn } from './checkSignIn.js';
import { whoMayWrite } from './whoMayWrite.js';

/** Tests the configuration and the token. It only reads, and does not open the store. */
export async function check(): Promise<void> {
  const { config, problems } = readConfig(process.env);
  problems.forEach(fail);
  const { doubts = [] } = config.policy;
  doubts.forEach(fail);
  if (problems.length + doubts.length === 0) pass('The configuration is valid.');
  if (problems.length === 0) whoMayWrite(config).forEach(note);
  if (!problems.some((problem) => problem.startsWith('HTTPS_PROXY'))) {
    await checkSignIn(config, { pass, note, fail });
  }
  // Without a sound token, host and proxy, a request could go to the wrong place.
  if (problems.some((problem) => /^(LAUNCHDARKLY_|LD_|HTTPS_PROXY)/.test(problem))) return;

  const launchDarkly = LaunchDarkly.connect(config.launchDarkly);
  try {
    const { accountId, ownMemberId, tokenId } = await launchDarkly.identity();
    const kind =
      ownMemberId === null ? 'a service token' : `a personal token, so member ${ownMemberId} is protected`;
    pass(
      `${config.launchDarkly.origin} accepts the token for account ${accountId ?? '(not named)'}. It is ${kind}.`,
    );
    await checkExpiry(launchDarkly, tokenId);
    const members = await launchDarkly.members.page({}, 'NAME_ASC', { limit: 1, offset: 0 });
    pass(`Members can be read: ${await members.count()}.`);
    const teams = await nullOn(403, launchDarkly.teams.all());
    await checkEnterprise(launchDarkly, teams);
    const { adminCustomRoles, powerfulRoles = [] } = withAccountRoles(config.policy, launchDarkly.roles);
    if (launchDarkly.roles.latest.length > 0) {
      note(
        `Roles that can hand out access, and so count as admin grants: ${powerfulRoles.join(', ') || 'none'}.`,
      );
    }
    if (teams?.length) await checkTeams(launchDarkly, teams, [...adminCustomRoles, ...powerfulRoles]);
    await checkTokens(launchDarkly);
    (await policyTypos(launchDarkly, config.policy)).forEach(fail);
  } catch (error) {
    if (!(error instanceof UpstreamError)) throw error;
    fail(`${error.code}: ${error.message}`);
  } finally {
    await launchDarkly.close();
  }
}

async function checkExpiry({ token }: LaunchDarkly, tokenId: string | null): Promise<void> {
  const expiry = await token.readExpiry(tokenId).catch(upstreamError);
  if (expiry instanceof UpstreamError || expiry.kind === 'hidden') {
    return note("The token's own record cannot be read, so Rolecall cannot warn before it expires.");
  }
  if (expiry.kind === 'never') return pass('The token does not expire.');
  const days = Math.floor((expiry.time - Date.now()) / 86_400_000);
  const left = days < 1 ? 'less than a day' : `${days} ${days === 1 ? 'day' : 'days'}`;
  note(
    `The token expires at ${new Date(expiry.time).toISOString()}, in ${left}. Replace it before then, or temporary access cannot end.`,
  );
}

async function checkEnterprise({ roles }: LaunchDarkly, teams: readonly Team[] | null): Promise<void> {
  const lists = { 'Custom roles': await nullOn(403, roles.all()), Teams: teams };
  for (const [name, items] of Object.entries(lists)) {
    if (items) pass(`${name} can be read: ${items.length}.`);
    else note(`${name} cannot be read (403): the plan or the token does not allow it.`);
  }
  note(
    Object.values(lists).every(Boolean)
      ? 'This looks like an Enterprise plan, which allows bulk updates.'
      : 'This looks like a plan below Enterprise. Base roles can still be changed, with one request for each member.',
  );
  note('Reads cannot show whether the token may write. `rolecall selftest` tries that on one spare member.');
}

async function checkTeams(
  launchDarkly: LaunchDarkly,
  teams: readonly Team[],
  adminRoles: readonly string[],
): Promise<void> {
  const keys = (some: readonly Team[]): string => some.map(({ key }) => key).join(', ') || 'none';
  note(
    `Teams whose members an identity provider owns, and Rolecall cannot move: ${keys(teams.filter(({ idpSynced }) => idpSynced))}.`,
  );
  if (adminRoles.length === 0) {
    note(
      'The policy lists no adminCustomRoles and no role can hand out access, so joining a team never counts as an admin grant.',
    );
    return;
  }
  const adminKeys = new Set(adminRoles.map((key) => key.toLowerCase()));
  const roles = await nullOn(
    403,
    inParallel(teams, ({ key }) => launchDarkly.teams.roleKeys(key)),
  );
  const givesAdmin = (_team: Team, index: number): boolean =>
    roles?.[index]?.some((key) => adminKeys.has(key.toLowerCase())) ?? false;
  note(
    roles
      ? `Teams that give an admin role: ${keys(teams.filter(givesAdmin))}.`
      : "Teams' roles cannot be read (403).",
  );
}

async function checkTokens(launchDarkly: LaunchDarkly): Promise<void> {
  const tokens = await launchDarkly.serviceTokens().catch(upstreamError);
  if (tokens instanceof UpstreamError) {
    note(
      `Service tokens cannot be listed (${tokens.code}), so a lock-out cannot name those that keep working.`,
    );
  } else {
    pass(`Service tokens can be listed: ${tokens.length}. A lock-out names only those that this token sees.`);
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
