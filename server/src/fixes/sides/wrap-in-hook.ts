import type { Fix } from "../../evidence/finding";
import { type Method, MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { type FailingCall, failuresOf } from "../../semantics/calls/failing-calls";
import { libraryMacroOwner, wrongSideOf } from "../../semantics/calls/wrong-sides";
import { subjectOf } from "../../semantics/chains/sides";
import { calledName } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import { type Child, isValue, selvesWithin } from "../../semantics/code/value-uses";
import { HOOK_NAMES } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { liesWithin } from "../../syntax/containment";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { definesConstants } from "../concerns/rescope";
import { type Body, bodyOf, enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { hookChange, inHostBody } from "../editing/hooks";
import { liftStatement, placeAtStart } from "../editing/moves";
import { isKernelFunctionOf } from "../safety/other-self";
import { type Effect, type Proof, proofOf, UNSAFE } from "../safety/proof";
import { redirectCall } from "./calls";

/** In a hook, `self` is the module and the host is the parameter. */
function callOnBase(program: Program, { use }: FailingCall, meant: Method): Fix[] {
  const inHook = use.region.methods.some(({ name }) => MIXIN_HOOKS.has(name));
  const [base] = use.file.unit(use.unit).parameters;
  if (!inHook || base?.role !== "required" || meant.visibility !== "public") return [];
  const hosts = use.region.methods.flatMap(({ name, owner }) =>
    subjectOf(owner).hosts.filter(({ verb }) => HOOK_NAMES[verb] === name),
  );
  const proof = proofOf(
    program,
    { kind: "redirected-call", call: use, method: meant, lookups: [] },
    { kind: "macros-for-hosts", hosts, names: [use.name] },
  );
  return makeFix(`Call it on \`${base.name}\``, proof, redirectCall(use, base.name));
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

/** Whether statements use `self` for more than the misplaced calls. In the hook it is the host, and no longer the module. */
function useTheModule(
  program: Program,
  use: CallUse,
  statements: readonly Node[],
  misplaced: readonly Node[],
): boolean {
  const { file, unit, region } = use;
  const isMoved = (site: Site): boolean => statements.some((node) => liesWithin(site, { file, node }));
  const isOnModule = (call: CallUse): boolean =>
    call.onSelf && call.region === region && !misplaced.includes(call.node) && isMoved(call);
  const passesSelf = (child: Child): boolean => program.regionAt(file, child.node.start) === region && isValue(child);
  if (statements.some((node) => selvesWithin({ file, node }).some(passesSelf))) return true;
  return program
    .uses(file, unit)
    .calls.filter(isOnModule)
    .some(({ name, receivers }) => receivers?.classes.some((each) => !isKernelFunctionOf(subjectOf(each), name)));
}

function proofOfMove(program: Program, module: Namespace, body: Body, statements: readonly Node[]): Proof {
  const { file } = body;
  const staying = { ...body, statements: body.statements.filter((each) => !statements.includes(each)) };
  return proofOf(
    program,
    ...statements.flatMap((statement): Effect[] => [
      { kind: "raising-code", site: { file, node: statement } },
      { kind: "postponed-code", body: staying, statement },
    ]),
    { kind: "macros-for-hosts", hosts: module.hosts, names: statements.flatMap((each) => calledName(each) ?? []) },
  );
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
    allRaise && !useTheModule(program, use, statements, misplaced)
      ? proofOfMove(program, module, body, statements)
      : UNSAFE,
    editsFor([addition, ...statements.map((statement): Step => ({ body, kind: "remove", statement }))]),
  );
}
