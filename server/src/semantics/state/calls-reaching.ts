import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { definitionsInChain, findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { callsSuper } from "../code/method-code";
import { distinct, hostsOf } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";

/** The methods that a call gets to, at once or through `super`. */
function reachedBy(lookup: Namespace, name: string): Method[] {
  const first = findMethod(lookup, name);
  if (!first || !callsSuper(first)) return first ? [first] : [];
  const chain = definitionsInChain(lookup, name);
  return chain.slice(0, chain.findIndex((method) => !callsSuper(method)) + 1 || undefined);
}

export function reaches(lookup: Namespace, method: Method): boolean {
  return hasAncestor(lookup, method.owner) && reachedBy(lookup, method.name).includes(method);
}

/** A macro may define a method of one name for a thousand hosts, so the receivers of a name are sorted out once. */
function lookupsByMethod(program: Program, name: string): Map<Method | undefined, Namespace[]> {
  const lookups = new Map<Method | undefined, Namespace[]>();
  for (const lookup of program.calls(name).lookups) {
    const methods =
      lookup.kind === "module"
        ? distinct([lookup, ...hostsOf(lookup)].flatMap((each) => reachedBy(each, name)))
        : reachedBy(lookup, name);
    for (const method of methods.length > 0 ? methods : [undefined]) append(lookups, method, lookup);
  }
  return lookups;
}

/** A macro may define an accessor on whichever subclass calls it, for the methods of the parent or mixin to use. */
function callsAwaitingMacro(program: Program, { name, owner }: Method): CallUse[] {
  const lacking = program.memo(lookupsByMethod, name).get(undefined) ?? [];
  return program
    .calls(name)
    .onAnyOf(lacking.filter((each) => hasAncestor(owner, each)))
    .filter(({ receivers }) => receivers?.exact === false && receivers.classes.every((each) => lacking.includes(each)));
}

function findCallsReaching(program: Program, method: Method): CallUse[] {
  const { name, owner, cause } = method;
  const calls = program.calls(name).onAnyOf(program.memo(lookupsByMethod, name).get(method) ?? []);
  const isFromMacro = cause?.method !== undefined && owner.methods.get(name) === method;
  return isFromMacro ? [...callsAwaitingMacro(program, method), ...calls] : calls;
}

/** The calls that may run a method, of those whose receivers we know. */
export function callsReaching(program: Program, method: Method): readonly CallUse[] {
  return program.memo(findCallsReaching, method);
}
