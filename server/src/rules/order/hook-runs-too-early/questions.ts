import { doubtOfGap } from "../../../evidence/calls/gaps";
import { gapsFor } from "../../../graph/method-lookup";
import type { Inspection } from "../../../graph/trace";
import { calledName, mayPassOn } from "../../../semantics/code/method-code";
import type { Node } from "../../../syntax/nodes";
import { sameCode } from "../../../syntax/same-code";
import type { Site } from "../../../syntax/source-file";
import { contains } from "../../../syntax/walk";
import { code } from "../../wording";
import { type EarlyUse, haveOneTrigger, laterMethods, type PlacedStep } from "./early-use";
import { laterConstant } from "./state";

/** What code does on each answer to a question such as `method_defined?(:x)`. */
interface Branches {
  readonly ifThere: readonly Node[];
  readonly ifMissing: readonly Node[];
}

const TAKES_HOLD = /^(alias_method\w*|(public_)?instance_method|const_get|send|public_send|__send__)$/;

function branchesOf({ file, node }: Site): Branches | undefined {
  const nodes = file.nodesAt(node.start);
  const branch = nodes.findLast((each) => each.kind === "if" && contains(each.test, (part) => part === node));
  if (branch?.kind !== "if") return undefined;
  const negations = nodes.slice(nodes.indexOf(branch)).filter(({ kind }) => kind === "not").length;
  const [ifThere, ifMissing] = negations % 2 === 0 ? [branch.then, branch.otherwise] : [branch.otherwise, branch.then];
  // After `return unless method_defined?(:x)`, the rest of the body is the other branch.
  const body = nodes[nodes.indexOf(branch) - 1];
  const leaves = ifMissing.some(({ kind }) => kind === "return" || kind === "next");
  const rest = leaves && body?.kind === "block" ? body.body.filter(({ start }) => start >= branch.end) : [];
  return { ifThere: [...ifThere, ...rest], ifMissing };
}

/** `alias_method(name, name)` silences Ruby's warning about a redefinition, so it means an older method. */
function aliasesToItself(node: Node): boolean {
  if (node.kind === "alias") return sameCode(node.left, node.right);
  const [first, second] = node.kind === "call" && node.name === "alias_method" ? node.args : [];
  return first !== undefined && second !== undefined && sameCode(first, second);
}

function uses(name: string, node: Node): boolean {
  if (aliasesToItself(node)) return false;
  if (node.kind === "constant") return node.name === name;
  const called = calledName(node);
  return node.kind === "alias" || called === name || TAKES_HOLD.test(called ?? "");
}

function raisesAnError(statement: Node): boolean {
  return statement.kind === "call" && /^(raise|fail)$/.test(statement.name);
}

/** What goes wrong when the answer is no. Nothing does if the code only supplies a default, or checks for a clash. */
function consequenceOfNo(site: Site, name: string): Pick<EarlyUse, "claim" | "outcome"> | undefined {
  const { ifThere = [], ifMissing = [] } = branchesOf(site) ?? {};
  if (ifMissing.some(raisesAnError)) return { claim: "raises", outcome: "it finds none, and raises" };
  if (ifThere.some(raisesAnError)) return undefined;
  const wouldUseIt = ifThere.some((statement) => contains(statement, (node) => uses(name, node)));
  return wouldUseIt ? { claim: "mistake", outcome: "it finds none, and skips what it would do with it" } : undefined;
}

function laterMethod(use: Inspection, name: string): PlacedStep | undefined {
  const [first] = laterMethods(use.holder, name, use);
  // Code that goes on to define the method itself only wanted to know of an older one.
  return first && !haveOneTrigger(use, first.step) && !mayPassOn(first.method) ? first.step : undefined;
}

/** A hook or macro that asks whether its host has a method or constant, which the host defines further down. */
export function testedEarly(use: Inspection): EarlyUse | undefined {
  const { holder, kind, call, cause, site, name = "" } = use;
  if (!cause) return undefined;
  const needed = kind === "constant" ? laterConstant(use) : laterMethod(use, name);
  const consequence = needed && consequenceOfNo(site, name);
  if (!needed || !consequence) return undefined;
  const doubts = kind === "method" ? gapsFor(holder, name).flatMap((gap) => doubtOfGap(gap, name) ?? []) : [];
  return {
    host: holder,
    use,
    needed: [needed],
    action: `asks ${code(call)} for ${code(name)}`,
    doubts,
    ...consequence,
  };
}
