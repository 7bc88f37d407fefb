import type { Doubt } from "../../../evidence/doubts";
import { chainGapsOf } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import type { Inspection, MissedCall } from "../../../graph/trace";
import { mayPassOn } from "../../../semantics/code/method-code";
import type { Program } from "../../../semantics/program";
import { code } from "../../wording";
import { callsAlias } from "../prepend-alias-recursion/captures";
import { doubtsAboutEarlierMethod, type EarlyUse, haveOneTrigger, laterMethods } from "./early-use";

/** `alias old_save save`, and then a `def save` that calls `old_save` or `super`, patches an earlier `save`. */
function buildsOnEarlierOne({ holder, name }: Inspection, later: Method): boolean {
  if (mayPassOn(later)) return true;
  const isSavedName = ({ body }: Method): boolean => body.kind === "alias" && body.originalName === name;
  return [...holder.methods.values()].filter(isSavedName).some((alias) => callsAlias(later, alias));
}

function reliesOnEarlierOne({ name, site }: Method): Doubt {
  return { kind: "relies-on-unread", site, sentence: `this ${code(name)} may replace one that was not read` };
}

/** An alias, `instance_method`, `private` or the like, which raises for a method that is not there. */
export function methodNamedEarly(program: Program, use: Inspection): EarlyUse | undefined {
  const { holder, call, name = "" } = use;
  // A macro that wraps a method goes on to define that name itself.
  const later = laterMethods(holder, name, use).find(({ step }) => !haveOneTrigger(use, step));
  if (!later || buildsOnEarlierOne(use, later.method)) return undefined;
  // In a module, Ruby also looks in Object.
  if (holder.kind === "module" && findMethod(program.graph.object, name)) return undefined;
  return {
    host: holder,
    use,
    needed: [later.step],
    claim: "raises",
    action: call === "alias" ? `aliases ${code(name)}` : `calls ${code(call)} for ${code(name)}`,
    outcome: "this raises NameError",
    doubts: [
      ...(call === "alias" && chainGapsOf(holder).length > 0 ? [reliesOnEarlierOne(later.method)] : []),
      ...doubtsAboutEarlierMethod(program, holder, use, later.method),
    ],
  };
}

/** A call of a class method, such as a macro, that the class gets only later. */
export function methodCalledEarly(program: Program, use: MissedCall): EarlyUse | undefined {
  const { receiver, name } = use;
  if (receiver.type !== "namespace") return undefined;
  const holder = receiver.singleton;
  const [later] = laterMethods(holder, name, use);
  if (!later) return undefined;
  return {
    host: holder,
    use,
    needed: [later.step],
    claim: "raises",
    action: `calls ${code(`${receiver.label}.${name}`)}`,
    outcome: "this raises NoMethodError",
    doubts: [
      ...(mayPassOn(later.method) ? [reliesOnEarlierOne(later.method)] : []),
      ...doubtsAboutEarlierMethod(program, holder, use, later.method),
    ],
  };
}
