import type { Fix } from "../../evidence/finding";
import { type Method, MIXIN_HOOKS } from "../../graph/method";
import { type FailingCall, failuresOf } from "../../semantics/calls/failing-calls";
import { libraryMacroOwner, wrongSideOf } from "../../semantics/calls/wrong-sides";
import { subjectOf } from "../../semantics/chains/sides";
import { HOOK_NAMES } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { enclosingStatement, extentOf } from "../editing/body";
import { editsFor } from "../editing/changes";
import { liftCode } from "../editing/code";
import { makeFix } from "../editing/edits";
import { hookChange, inHostBody } from "../editing/hooks";
import { redirectCall } from "./calls";

/** In a hook, `self` is the module and the host is the parameter. */
function callOnBase({ use }: FailingCall, meant: Method): Fix[] {
  const inHook = use.region.methods.some(({ name }) => MIXIN_HOOKS.has(name));
  const [base] = use.file.unit(use.unit).parameters;
  return inHook && base?.role === "required" && meant.visibility === "public"
    ? makeFix(`Call it on \`${base.name}\``, true, redirectCall(use, base.name))
    : [];
}

/** For a host's macro that a mixin calls on itself. All such statements of the body move together, so that they keep their order. */
export function hostMethodFixes(program: Program, call: FailingCall, meant: Method | undefined): Fix[] {
  const { use } = call;
  const { file, region } = use;
  if (!use.onSelf || !call.always) return [];
  if (region.methods.length > 0) return meant ? callOnBase(call, meant) : [];
  const module = subjectOf(call.receiver);
  const body = enclosingStatement({
    file,
    node: region.node.kind === "module" ? (region.node.body[0] ?? use.node) : use.node,
  })?.body;
  const verbs = new Set(module.hosts.map(({ verb }) => verb));
  const [verb = "include"] = verbs;
  if (!body || body.owner !== region.node || verbs.size > 1) return [];
  const misplaced = new Set<Node>(
    program
      .uses(file, use.unit)
      .calls.filter(
        (each) =>
          each.region === region &&
          each.onSelf &&
          failuresOf(program, each).some(
            (failure) => libraryMacroOwner(failure) ?? wrongSideOf(program, failure)?.kind === "host-method",
          ),
      )
      .map(({ node }) => node),
  );
  const statements = body.statements.filter((statement) => contains(statement, (node) => misplaced.has(node)));
  // A hook has locals of its own, cannot assign a constant, and cannot open a class.
  const locals = body.statements.flatMap((statement) =>
    statement.kind === "assign" && statement.target.kind === "local" ? statement.target.name : [],
  );
  const tied = statements.some((statement) =>
    contains(
      statement,
      (node) =>
        node.kind === "class" ||
        node.kind === "module" ||
        node.kind === "ivar" ||
        (node.kind === "local" && locals.includes(node.name)) ||
        (node.kind === "assign" && node.target.kind === "constant"),
    ),
  );
  if (tied) return [];
  const code = statements.flatMap((statement) => liftCode(file, extentOf(body, statement)));
  const hook =
    program.graph.trace.concerns.get(module)?.blocks.get(HOOK_NAMES[verb])?.site ??
    module.singleton.methods.get(HOOK_NAMES[verb])?.site;
  const at = hook?.file === file && hook.node.start > use.node.start ? "start" : "end";
  const addition = hookChange(program, { module, verb, near: use, at, write: (written) => inHostBody(written, code) });
  const certain = statements.every((statement) => misplaced.has(statement));
  return makeFix(
    `Move into the \`${HOOK_NAMES[verb]}\` hook`,
    certain,
    editsFor([addition, ...statements.map((statement) => ({ body, kind: "remove" as const, statement }))]),
  );
}
