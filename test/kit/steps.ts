import fc from 'fast-check';
import * as op from '../generated/graphql.js';
import * as any from './arbitraries.js';

const optional = <Value>(arbitrary: fc.Arbitrary<Value>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const someRoles = any.customRoles.filter((roles) => roles.length > 0);
const memberAccess = fc.record({
  email: fc.constantFrom(...any.NAMES.map(any.emailOf)),
  role: optional(any.baseRole),
  customRoles: optional(any.customRoles),
  roleAttributes: optional(any.attributes),
});

const calls = {
  ReplaceRoles: { emails: any.someEmails, role: any.baseRole },
  ReplaceAllRoles: { filter: any.filter, role: any.baseRole },
  ReplaceCustomRoles: { emails: any.someEmails, customRoles: any.customRoles },
  ReplaceAllCustomRoles: { filter: any.filter, customRoles: any.customRoles },
  ReplaceAttributes: { emails: any.someEmails, roleAttributes: any.attributes },
  AddRoles: { emails: any.someEmails, customRoles: someRoles },
  RemoveRoles: { emails: any.someEmails, customRoles: someRoles },
  SetAccess: { members: fc.uniqueArray(memberAccess, { selector: ({ email }) => email, minLength: 1 }) },
};

/** A call of any mutation that makes a new change. */
export const step = fc.oneof(
  ...Object.entries(calls).map(([name, variables]) =>
    fc.record({ name: fc.constant(name), variables: fc.record<object>(variables) }),
  ),
);

export function runStep(api, { name, variables }, options: op.ChangeOptions = {}) {
  return api.run(Reflect.get(op, `${name}Document`), { ...variables, options });
}
