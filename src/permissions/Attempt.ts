import { isProjectWide } from './actions.js';
import { spend } from './budget.js';
import { isInProject } from './impliedRoles.js';
import { coversAction, coversResource, type Place, type Role, type Statement } from './Role.js';
import { kindOf } from './specifier.js';
import { both, either, every, MAYBE, NO, not, some, YES, type Truth } from './truth.js';

/** What one role says by itself. */
export interface Outcome {
  readonly allows: Truth;
  readonly denies: Truth;
  /** The statement that decided, or that leaves it in doubt. */
  readonly statement: Statement | undefined;
}

const MAKING_STEPS = 10;
const SILENT: Outcome = { allows: NO, denies: NO, statement: undefined };
const VIEW_ACTIONS = new Map([
  ['team', 'viewTeam'],
  ['template', 'viewTemplate'],
]);
const ANY_ENVIRONMENT: Place = {
  type: 'env',
  key: undefined,
  tags: undefined,
  views: undefined,
  properties: undefined,
};

/** One action on one resource. It remembers what each role says of it. */
export class Attempt {
  readonly kind: string;
  /** The viewing that this depends on. */
  readonly gate: Attempt | undefined;
  private readonly outcomes = new WeakMap<Role, Outcome>();
  private others: readonly Attempt[] | undefined;

  constructor(
    readonly action: string,
    readonly places: readonly Place[],
    /** Those of the project, where they are known. */
    readonly environments?: readonly Place[],
  ) {
    spend(MAKING_STEPS);
    this.kind = kindOf(places);
    const view = isInProject(this.kind) ? 'viewProject' : VIEW_ACTIONS.get(this.kind);
    const isTheGate = action === view && places.length === 1;
    this.gate = view && !isTheGate ? new Attempt(view, places.slice(0, 1)) : undefined;
  }

  /** The whole answer, for one who holds these roles. */
  allowedWith(roles: readonly Role[]): Truth {
    const here = some(roles, (role) => this.allowedThrough(role, roles));
    const wide = here === NO ? NO : isProjectWide(this.kind, this.action);
    if (wide === NO) return here;
    const everywhere = every(this.inEveryEnvironment(), (each) => each.grantedBy(roles));
    return both(here, either(not(wide), everywhere));
  }

  allowedThrough(role: Role, roles: readonly Role[]): Truth {
    const { allows } = this.outcome(role);
    return allows === NO ? NO : both(allows, this.gateOpen(role, roles));
  }

  gateOpen(role: Role, roles: readonly Role[]): Truth {
    if (!this.gate) return YES;
    const views = this.gate.grantedBy(roles);
    // A deny never reaches another role, so a hidden team or template stops only the role that hides it.
    if (this.gate.kind !== 'proj') return either(views, not(this.gate.outcome(role).denies));
    // A project that is not there yet may not need to be seen.
    return this.action === 'createProject' && this.kind === 'proj' ? either(views, MAYBE) : views;
  }

  /** Whether any role allows it, whatever else it depends on. */
  grantedBy(roles: readonly Role[]): Truth {
    return some(roles, (role) => this.outcome(role).allows);
  }

  inEveryEnvironment(): readonly Attempt[] {
    return (this.others ??= (this.environments ?? [ANY_ENVIRONMENT])
      .filter(({ key }) => key === undefined || key !== this.places[1]?.key)
      .map((environment) => new Attempt(this.action, this.places.with(1, environment))));
  }

  outcome(role: Role): Outcome {
    spend(1);
    let outcome = this.outcomes.get(role);
    if (!outcome) this.outcomes.set(role, (outcome = this.evaluate(role)));
    return outcome;
  }

  private evaluate({ statements }: Role): Outcome {
    const truth: Record<Statement['effect'], Truth> = { allow: NO, deny: NO };
    const by: Partial<Record<Statement['effect'], Statement>> = {};
    for (const statement of statements) {
      const { effect } = statement;
      if (truth[effect] === YES || !coversAction(statement, this.action)) continue;
      const matches = coversResource(statement, this.kind, this.places);
      if (matches > truth[effect]) [truth[effect], by[effect]] = [matches, statement];
    }
    if (truth.allow === NO && truth.deny === NO) return SILENT;
    const denyDecides = truth.deny === YES || (truth.deny === MAYBE && truth.allow === YES);
    return {
      allows: both(truth.allow, not(truth.deny)),
      denies: truth.deny,
      statement: denyDecides ? by.deny : by.allow,
    };
  }
}
