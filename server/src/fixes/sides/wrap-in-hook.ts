import type { Fix } from "../../evidence/finding";
import { type Method, MIXIN_HOOKS } from "../../graph/method";
import { type FailingCall, failuresOf } from "../../semantics/calls/failing-calls";
import { libraryMacroOwner, wrongSideOf } from "../../semantics/calls/wrong-sides";
import { subjectOf } from "../../semantics/chains/sides";
import type { CallUse } from "../../semantics/code/uses";
import { HOOK_NAMES } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { definesConstants } from "../concerns/rescope";
import { type Body, bodyOf, enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { hookChange, inHostBody } from "../editing/hooks";
import { liftStatement, placeAtStart } from "../editing/moves";
import { redirectsCall, rewritesRaisingCode, UNSAFE } from "../safety/proof";
import { redirectCall } from "./calls";

/** In a hook, `self` is the module and the host is the parameter. */
function callOnBase(program: Program, { use }: FailingCall, meant: Method): Fix[] {
  const inHook = use.region.methods.some(({ name }) => MIXIN_HOOKS.has(name));
  const [base] = use.file.unit(use.unit).parameters;
  return inHook && base?.role === "required" && meant.visibility === "public"
    ? makeFix(`Call it on \`${base.name}\``, redirectsCall(program, use, meant, []), redirectCall(use, base.name))
    : [];
}

/** The calls in the same body as one that are meant for the hosts. */
function callsForHosts(program: Program, { file, unit, region }: CallUse): Node[] {
  const isForHosts = (failure: FailingCall): boolean =>
    libraryMacroOwner(failure) !== undefined || wrongSideOf(program, failure)?.kind === "host-method";
  return program
    .uses(file, unit)
    .calls.filter((call) => call.region === region && call.onSelf && failuresOf(program, call).some(isForHosts))
    .map(({ node }) => node);
}

/** A hook has variables of its own, cannot assign a constant, and cannot open a class. */
function needBody(body: Body, statements: readonly Node[]): boolean {
  const locals = body.statements.flatMap((each) =>
    each.kind === "assign" && each.target.kind === "local" ? each.target.name : [],
  );
  const isVariable = (node: Node): boolean =>
    node.kind === "ivar" || (node.kind === "local" && locals.includes(node.name));
  return definesConstants(statements) || statements.some((statement) => contains(statement, isVariable));
}

/** For a host's macro that a mixin calls on itself. All such statements of the body move together, so that they keep their order. */
export function hostMethodFixes(program: Program, call: FailingCall, meant: Method | undefined): Fix[] {
  const { use } = call;
  const { file, region } = use;
  if (!use.onSelf || !call.always) return [];
  if (region.methods.length > 0) return meant ? callOnBase(program, call, meant) : [];
  const module = subjectOf(call.receiver);
  const body = region.node.kind === "module" ? bodyOf({ file, node: region.node }) : enclosingStatement(use)?.body;
  const [verb = "include", otherVerb] = new Set(module.hosts.map((mixing) => mixing.verb));
  if (!body || body.owner !== region.node || otherVerb) return [];

  const misplaced = callsForHosts(program, use);
  const statements = body.statements.filter((statement) => contains(statement, (node) => misplaced.includes(node)));
  if (needBody(body, statements)) return [];
  const code = statements.flatMap((statement) => liftStatement(body, statement, placeAtStart(body)));
  const name = HOOK_NAMES[verb];
  const hook = (program.graph.trace.concerns.get(module)?.blocks.get(name) ?? module.singleton.methods.get(name))?.site;
  const at = hook?.file === file && hook.node.start > use.node.start ? "start" : "end";
  const addition = hookChange(program, { module, verb, near: use, at, write: (written) => inHostBody(written, code) });
  // A statement that only holds such a call, in a branch, may work as it is.
  const allRaise = statements.every((statement) => misplaced.includes(statement));
  return makeFix(
    `Move into the \`${name}\` hook`,
    allRaise ? rewritesRaisingCode(program, ...statements.map((node) => ({ file, node }))) : UNSAFE,
    editsFor([addition, ...statements.map((statement): Step => ({ body, kind: "remove", statement }))]),
  );
}
