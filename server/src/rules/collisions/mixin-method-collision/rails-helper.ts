import type { Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { definitionOf } from "../../../evidence/locations";
import { type Method, methodLabel } from "../../../graph/method";
import { type RailsHelper, railsHelperNamed, returnsView } from "../../../libraries/rails/helpers";
import { type Arity, arityOf, rejects } from "../../../semantics/code/arity";
import { mayPassOn } from "../../../semantics/code/method-code";
import type { CallUse } from "../../../semantics/code/uses";
import { isViewHelper } from "../../../semantics/collisions/view-helpers";
import type { Program } from "../../../semantics/program";
import { atDeclaration } from "../../reports";
import { atCalls, code } from "../../wording";

/** The project's calls whose arguments fit Rails' helper, and not the one that hides it. */
function callsMeantForRails(program: Program, method: Method, { arity }: RailsHelper): CallUse[] {
  const mayBeOnView = ({ receivers, node: { receiver } }: CallUse): boolean =>
    receiver?.kind === "call"
      ? returnsView(receiver.name)
      : receivers?.classes.some((each) => isViewHelper(program, each)) === true;
  return program
    .callsNamed(method.name)
    .filter((call) => mayBeOnView(call) && rejects(arityOf(method), call) && !rejects(arity, call));
}

/** Who counts on the original and cannot have it. */
function victimOf(own: Arity, { arity, isGiven }: RailsHelper, calls: readonly CallUse[]): string | undefined {
  if (calls.length > 0) return "A call that means the original raises ArgumentError";
  if (isGiven !== undefined && isGiven > own.most) return "Rails' other helpers call it, and raise ArgumentError";
  const fitsNoPlainCall = own.most < arity.least || own.least > Math.max(arity.least, 1);
  return fitsNoPlainCall ? "A template or gem that means the original raises ArgumentError" : undefined;
}

/** For a view helper that takes the name of one of Rails' own, and not its arguments. */
export function railsHelperReport(program: Program, method: Method): Report | undefined {
  const { name, owner } = method;
  const original = railsHelperNamed(name);
  if (!original || !isViewHelper(program, owner) || mayPassOn(method)) return undefined;
  const [own, at] = [arityOf(method), definitionOf(method)];
  if (!own || !at || (own.least <= original.arity.least && own.most >= original.arity.most)) return undefined;
  const calls = callsMeantForRails(program, method, original);
  const victim = victimOf(own, original, calls);
  return {
    claim: victim ? "mistake" : "notable",
    at,
    message:
      `${code(methodLabel(method))} hides Rails' own helper ${code(name)}, and takes ${argumentsOf(own)} ` +
      `where that takes ${argumentsOf(original.arity)}.${victim ? ` ${victim}.` : ""}`,
    related: [...atCalls(calls, "These arguments fit Rails' helper"), ...atDeclaration(owner)],
    doubts: doubtsAboutConditions(method),
  };
}

/** "no arguments", "1 argument", "2 to 4 arguments", "1 or more arguments". */
function argumentsOf({ least, most }: Arity): string {
  if (most === Infinity) return `${least} or more arguments`;
  if (least < most) return `${least} to ${most} arguments`;
  return least === 1 ? "1 argument" : `${least || "no"} arguments`;
}
