import type { TextEdit } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName, type Node } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import type { SourceFile } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { type Body, bodyOf, piecesOf } from "../editing/body";
import { type Code, liftCode } from "../editing/code";
import { replace } from "../editing/edits";
import { hasLineBreak } from "../editing/layout";
import { liftComments } from "../editing/moves";

const EVALS = ["class_eval", "module_eval", "class_exec", "module_exec"];
const PLAIN_SETTERS = /^(instance_variable_set|class_variable_set|const_set)$/;
const PLAIN_NAME = /^[a-z_]\w*[?!]?$/;

/** A call on the hook's parameter, seen through `send`. */
export function hostCall(
  node: Node,
  host: string,
): { node: CallNode; name: string; args: readonly Node[] } | undefined {
  if (node.kind !== "call" || node.receiver?.kind !== "local" || node.receiver.name !== host) return undefined;
  const sent = SEND_METHODS.has(node.name) ? literalName(node.args[0]) : undefined;
  return { node, name: sent ?? node.name, args: sent === undefined ? node.args : node.args.slice(1) };
}

/** Whether a statement does the same before and after the host gets its class methods. `alias_method :old_new, :new` does not. */
export function ignoresClassMethods(program: Program, file: SourceFile, statement: Node, host: string): boolean {
  const call = hostCall(statement, host);
  if (call?.name !== "include")
    return (
      call !== undefined &&
      PLAIN_SETTERS.test(call.name) &&
      !call.args.some((each) => contains(each, (node) => node.kind === "local" && node.name === host))
    );
  return call.args.every((argument) => {
    const mixin = program.constantAt(file, argument);
    return (
      mixin?.type === "namespace" &&
      mixin.origin !== "unresolved" &&
      mixin.singleton.segment.length === 1 &&
      !["included", "append_features"].some((hook) => mixin.singleton.methods.has(hook))
    );
  });
}

/** The body of `base.class_eval do ... end`, in which `self` is the host already. */
function evalBody({ file }: Body, statement: Node, host: string): Body | undefined {
  const call = hostCall(statement, host);
  const block = call && EVALS.includes(call.name) && call.args.length === 0 ? call.node.block : undefined;
  const body = block?.kind === "block" && block.parameters.length === 0 ? bodyOf({ file, node: block }) : undefined;
  return body && /^(end|\})/.test(file.text.slice(body.end, body.owner.end)) ? body : undefined;
}

/** In the hook, `self` is the module; in the block, it is the host. Only Kernel's functions, such as `raise`, are the same for both. */
function dependsOnSelf(program: Program, module: Namespace, { file, owner }: Body, statement: Node): boolean {
  const uses = program.uses(file, owner.kind === "def" ? owner.unit : 0);
  const elsewhere = uses.regions
    .slice(1)
    .filter(({ selves }) => selves && !selves.classes.includes(module.singleton))
    .map(({ node }) => node);
  return descendants(statement).some((node) => {
    if (node.kind === "return" || node.kind === "yield" || node.kind === "super") return true;
    if (elsewhere.some(({ start, end }) => start < node.start && node.end <= end)) return false;
    if (node.kind !== "call")
      return (
        node.kind === "self" ||
        node.kind === "ivar" ||
        node.kind === "alias" ||
        node.kind === "undef" ||
        (node.kind === "def" && !node.target)
      );
    const method = node.receiver ? undefined : findMethod(module.singleton, node.name);
    return (
      !node.receiver &&
      (method?.owner.name !== "Kernel" ||
        method.visibility !== "private" ||
        /^(eval|binding|block_given\?|__method__|caller\w*)$/.test(node.name))
    );
  });
}

/** `base.extend(X)` becomes `extend X`. */
function droppingHost({ file }: Body, statement: Node, host: string): TextEdit[] {
  const call = hostCall(statement, host);
  const [first, last] = [call?.args[0], call?.args.at(-1)];
  if (
    !call ||
    !PLAIN_NAME.test(call.name) ||
    call.name === "class" ||
    hasLineBreak(file, { start: statement.start, end: first?.start ?? call.node.nameStart })
  )
    return [];
  if (!first || !last || call.node.block || hasLineBreak(file, statement) || !/^[\w:"']/.test(file.slice(first))) {
    return call.args === call.node.args && (first ?? call.node.block)
      ? [replace(file, { start: statement.start, end: call.node.nameStart }, "")]
      : [];
  }
  return [replace(file, statement, `${call.name} ${file.slice({ start: first.start, end: last.end })}`)];
}

/** The code of a hook, less the statements in `dropped`, for a Concern's block. Undefined if it would not mean the same there. */
export function asBlockCode(
  program: Program,
  module: Namespace,
  hook: Body,
  host: string,
  dropped: readonly Node[],
): { code: Code; usesHost: boolean } | undefined {
  const { file } = hook;
  const code: Code[number][] = [];
  let usesHost = false;
  let previous: number | undefined;
  for (const piece of piecesOf(hook)) {
    const { statement } = piece;
    const inner = statement && evalBody(hook, statement, host);
    const gone = statement !== undefined && dropped.includes(statement);
    if (
      statement &&
      !gone &&
      (inner
        ? contains(statement, ({ kind }) => kind === "return" || kind === "next" || kind === "break")
        : dependsOnSelf(program, module, hook, statement))
    )
      return undefined;
    const edits = statement && !gone && !inner ? droppingHost(hook, statement, host) : [];
    const receiver = (inner ?? edits[0]) && statement?.kind === "call" ? statement.receiver : undefined;
    usesHost ||=
      statement !== undefined &&
      !gone &&
      contains(statement, (node) => node !== receiver && node.kind === "local" && node.name === host);

    const above = statement ? liftComments(file, piece, statement) : [];
    const pieces = inner && piecesOf(inner);
    const unwrapped = pieces?.[0] ? liftCode(file, { start: pieces[0].start, end: pieces.at(-1)?.end ?? 0 }) : [];
    const lines = gone ? above : inner ? [...above, ...unwrapped] : liftCode(file, piece, edits);
    if (
      lines.length > 0 &&
      code.length > 0 &&
      previous !== undefined &&
      file.lines.position(piece.start).line > previous + 1
    )
      code.push("");
    code.push(...lines);
    previous = file.lines.position(piece.end).line;
  }
  return { code, usesHost };
}
