import { firstLineOf } from "../../../evidence/locations";
import { hasAncestor } from "../../../graph/ancestors";
import { type Method, originalOf } from "../../../graph/method";
import type { Occurrence } from "../../../graph/trace";
import { calledName, codeContains } from "../../../semantics/code/method-code";
import type { Program } from "../../../semantics/program";
import type { Node } from "../../../syntax/nodes";
import { SEND_METHODS } from "../../../syntax/reshaping";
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
  const place = placeOf(alias);
  return graph
    .everNamed(alias.name)
    .find((each) => each.time < alias.time && placeOf(each) === place && hasAncestor(alias.owner, each.owner));
}

function mayCallAlias(wrapper: Method, name: string): boolean {
  return codeContains(wrapper, (node) => calledName(node) === name || SEND_METHODS.has(calledName(node) ?? ""));
}

/** The second run saves the wrapper under the name by which the wrapper calls the original. */
function aliasOntoItself(program: Program, alias: Method): Repeat | undefined {
  const { name, owner, site } = alias;
  const wrapper = originalOf(alias);
  if (!site || owner.methods.get(name) !== alias || !mayCallAlias(wrapper, name)) return undefined;
  const earlier = earlierAlias(program, alias);
  if (!earlier || (!callsAlias(wrapper, alias) && !callsAlias(wrapper, earlier))) return undefined;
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

function callsItself(program: Program, alias: Method): boolean {
  return aliasOntoItself(program, alias) !== undefined;
}

export function aliasesOntoThemselves(program: Program): Repeat[] {
  return program.graph.trace.causedAliases.all
    .filter((alias) => program.memo(callsItself, alias))
    .flatMap((alias) => aliasOntoItself(program, alias) ?? []);
}
