import { firstLineOf } from "../../../evidence/locations";
import { hasAncestor } from "../../../graph/ancestors";
import { type Method, originalOf } from "../../../graph/method";
import type { Occurrence } from "../../../graph/trace";
import type { Program } from "../../../semantics/program";
import type { Node } from "../../../syntax/nodes";
import { type Site, visibleSite } from "../../../syntax/source-file";
import { atDefinition, code } from "../../wording";
import { callsAlias } from "../prepend-alias-recursion/captures";
import type { Repeat } from "./repeat";

function asOccurrence({ site, cause, certain, time }: Method, fallback: Site): Occurrence {
  return { site: site ?? fallback, cause, certain, time };
}

/** The alias that an earlier run of the same code made, in the class itself or in one of its ancestors. */
function earlierAlias({ graph }: Program, alias: Method): Method | undefined {
  // Each run of a `class_eval` evaluates a string of its own.
  const placeOf = ({ site }: Method): Node | undefined => site && visibleSite(site).node;
  return graph
    .everNamed(alias.name)
    .filter((each) => each.time < alias.time && placeOf(each) === placeOf(alias))
    .find(({ owner }) => hasAncestor(alias.owner, owner));
}

/** The second run saves the wrapper under the name by which the wrapper calls the original. */
function aliasOntoItself(program: Program, alias: Method): Repeat | undefined {
  const { name, owner, site } = alias;
  const earlier = earlierAlias(program, alias);
  const wrapper = originalOf(alias);
  if (!earlier || !site || owner.methods.get(name) !== alias) return undefined;
  if (!callsAlias(wrapper, alias) && !callsAlias(wrapper, earlier)) return undefined;
  const wrapped = alias.body.kind === "alias" ? alias.body.originalName : name;
  return {
    host: owner,
    first: asOccurrence(earlier, site),
    second: asOccurrence(alias, site),
    claim: "raises",
    harm: `makes ${code(name)} an alias of the wrapper that calls it: ${code(wrapped)} raises SystemStackError`,
    evidence: [
      { at: firstLineOf(site), message: `This saves ${code(wrapped)} each time` },
      ...atDefinition(wrapper, `This calls ${code(name)}`),
    ],
  };
}

/** The aliases that hooks and macros made under a name which is not new. */
function repeatedAliases({ graph }: Program): Method[] {
  const isRepeated = ({ body, cause, name }: Method): boolean =>
    body.kind === "alias" && cause !== undefined && graph.everNamed(name).length > 1;
  const aliases: Method[] = [];
  for (const methods of graph.trace.definitions.values())
    for (const method of methods) if (isRepeated(method)) aliases.push(method);
  return aliases.sort((a, b) => a.time - b.time);
}

export function aliasesOntoThemselves(program: Program): Repeat[] {
  return program.graphMemo(repeatedAliases, undefined).flatMap((alias) => aliasOntoItself(program, alias) ?? []);
}
