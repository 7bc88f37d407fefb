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

function findCallsReaching(program: Program, method: Method): CallUse[] {
  const { name, owner, cause } = method;
  const lookups = program.memo(lookupsByMethod, name);
  const reaching = lookups.get(method) ?? [];
  // A macro may first define an accessor on whichever subclass calls it, and then use it.
  const macro = owner.methods.get(name) === method ? cause?.method : undefined;
  const lacking = (macro && lookups.get(undefined)) ?? [];
  const isInMacro = ({ receivers, region, file, unit }: CallUse): boolean =>
    receivers?.exact === false &&
    file.reshapes(unit) &&
    region.methods.some((each) => each === macro) &&
    receivers.classes.every((each) => lacking.includes(each));
  const above = lacking.filter((each) => hasAncestor(owner, each));
  const calls = program.calls(name).onAnyOf([...reaching, ...above]);
  return above.length === 0
    ? calls
    : calls.filter((call) => isInMacro(call) || call.receivers?.classes.some((each) => reaching.includes(each)));
}

/** The calls that may run a method, of those whose receivers we know. */
export function callsReaching(program: Program, method: Method): readonly CallUse[] {
  return program.memo(findCallsReaching, method);
}
