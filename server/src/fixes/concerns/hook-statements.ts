import type { TextEdit } from "../../evidence/finding";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName, type Node } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import type { SourceFile } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { type Body, bodyOf, extentOf, type Piece, piecesOf } from "../editing/body";
import { type Code, liftCode } from "../editing/code";
import { replace } from "../editing/edits";
import { isKeyword } from "../editing/keywords";
import { hasLineBreak } from "../editing/layout";
import { commentsOf, liftComments } from "../editing/moves";
import { isKernelFunctionOf } from "../safety/other-self";

const EVALS = ["class_eval", "module_eval", "class_exec", "module_exec"];
const PLAIN_SETTERS = /^(instance_variable_set|class_variable_set|const_set)$/;
const PLAIN_NAME = /^[a-z_]\w*[?!]?$/;

const LEAVES_METHOD: readonly Node["kind"][] = ["return", "yield", "super"];
const NEEDS_SELF: readonly Node["kind"][] = ["self", "ivar", "alias", "undef"];
const KNOWS_ITS_CALLER = /^(eval|binding|block_given\?|__method__|caller\w*)$/;

function isLocal(node: Node, name: string): boolean {
  return node.kind === "local" && node.name === name;
}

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
  if (!call) return false;
  if (call.name !== "include")
    return PLAIN_SETTERS.test(call.name) && !call.args.some((each) => contains(each, (node) => isLocal(node, host)));
  return call.args.every((argument) => {
    const mixin = program.constantAt(file, argument);
    if (mixin?.type !== "namespace" || mixin.origin === "unresolved") return false;
    const { segment, methods } = mixin.singleton;
    return segment.length === 1 && !methods.has("included") && !methods.has("append_features");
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
    if (LEAVES_METHOD.includes(node.kind)) return true;
    if (elsewhere.some(({ start, end }) => start < node.start && node.end <= end)) return false;
    if (node.kind === "def") return !node.target;
    if (node.kind !== "call") return NEEDS_SELF.includes(node.kind);
    return !node.receiver && (!isKernelFunctionOf(module, node.name) || KNOWS_ITS_CALLER.test(node.name));
  });
}

/** `base.extend(X)` becomes `extend X`. */
function droppingHost({ file }: Body, statement: Node, host: string): TextEdit[] {
  const call = hostCall(statement, host);
  if (!call || !PLAIN_NAME.test(call.name) || isKeyword(call.name)) return [];
  const { node, name, args } = call;
  const [first, last] = [args[0], args.at(-1)];
  if (hasLineBreak(file, { start: statement.start, end: first?.start ?? node.nameStart })) return [];
  const isSimple = !node.block && !hasLineBreak(file, statement);
  if (first && last && isSimple && /^[\w:"']/.test(file.slice(first)))
    return [replace(file, statement, `${name} ${file.slice({ start: first.start, end: last.end })}`)];
  // A lone name might be read as a local.
  const keepsItsForm = args === node.args && (first ?? node.block) !== undefined;
  return keepsItsForm ? [replace(file, { start: statement.start, end: node.nameStart }, "")] : [];
}

/** Code for a Concern's block, and whether it still needs the hook's parameter. */
export interface BlockCode {
  readonly code: Code;
  readonly usesHost: boolean;
}

function statementInBlock(
  program: Program,
  module: Namespace,
  hook: Body,
  statement: Node,
  host: string,
): BlockCode | undefined {
  const { file } = hook;
  const extent = extentOf(hook, statement);
  const receiver = statement.kind === "call" ? statement.receiver : undefined;
  const usesHost = (except: Node | undefined): boolean =>
    contains(statement, (node) => node !== except && isLocal(node, host));
  const inner = evalBody(hook, statement, host);
  if (!inner) {
    if (dependsOnSelf(program, module, hook, statement)) return undefined;
    const edits = droppingHost(hook, statement, host);
    return { code: liftCode(file, extent, edits), usesHost: usesHost(edits.length > 0 ? receiver : undefined) };
  }
  if (contains(statement, ({ kind }) => kind === "return" || kind === "next" || kind === "break")) return undefined;
  const pieces = piecesOf(inner);
  const [first, last] = [pieces[0], pieces.at(-1)];
  const unwrapped = first && last ? liftCode(file, { start: first.start, end: last.end }) : [];
  return { code: [...liftComments(file, extent, statement), ...unwrapped], usesHost: usesHost(receiver) };
}

/** The code of a hook, less the statements in `dropped`, for a Concern's block. Undefined if it would not mean the same there. */
export function asBlockCode(
  program: Program,
  module: Namespace,
  hook: Body,
  host: string,
  dropped: readonly Node[],
): BlockCode | undefined {
  const { file } = hook;
  const convert = (piece: Piece): BlockCode | undefined => {
    const { statement } = piece;
    if (!statement) return { code: liftCode(file, piece), usesHost: false };
    if (dropped.includes(statement)) return { code: commentsOf(hook, statement), usesHost: false };
    return statementInBlock(program, module, hook, statement, host);
  };
  const code: Code[number][] = [];
  let usesHost = false;
  let previousLine = Infinity;
  for (const piece of piecesOf(hook)) {
    const converted = convert(piece);
    if (!converted) return undefined;
    const followsBlankLine = file.lines.position(piece.start).line > previousLine + 1;
    if (followsBlankLine && converted.code.length > 0 && code.length > 0) code.push("");
    code.push(...converted.code);
    usesHost ||= converted.usesHost;
    previousLine = file.lines.position(piece.end).line;
  }
  return { code, usesHost };
}
