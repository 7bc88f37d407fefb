import type { Fix, TextEdit } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { definitionsInChain, findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace, Verb } from "../../graph/namespace";
import { mayBeCalledOn } from "../../semantics/calls/callers";
import type { MisplacedMixin } from "../../semantics/chains/misplaced-mixins";
import { hasMixinHooks, otherSide } from "../../semantics/chains/sides";
import { acceptsArguments } from "../../semantics/code/arguments";
import type { CallUse } from "../../semantics/code/uses";
import { HOOK_NAMES } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { enclosingStatement } from "../editing/body";
import { type Code, liftCode, renderCode } from "../editing/code";
import { type Edits, insert, makeFix, replace } from "../editing/edits";
import { endWithTrailers, indentationAt, lineEndOf } from "../editing/layout";
import { scopeOf } from "../editing/modules";
import { insertAfter, insertBefore } from "../editing/statements";
import { isTestedAsType } from "../safety/escapes";
import { methodNamesOf } from "../safety/new-methods";
import { type Effect, proofOf, rewritesRaisingCode, type Safety, UNSAFE } from "../safety/proof";
import { isBoundToItsSide } from "../safety/raising-code";
import { callThrough, renameCall } from "./calls";
import { singletonShellOf } from "./out-of-singleton-body";

function hasOwnConstants(mixin: Namespace): boolean {
  const isOurs = mixin.origin === "source" && mixin.declarations[0]?.file.role === "project";
  return isOurs && [...mixin.constants.keys()].some((name) => name !== "ClassMethods");
}

/** Ruby and its libraries call an override of `to_s`, and whatever Enumerable or Comparable builds on `each` or `<=>`. */
function isCalledImplicitly({ host, mixin }: Mixing): boolean {
  if (mixin.origin === "core") return ["each", "<=>"].some((name) => findMethod(host, name)?.site);
  const isOverridden = ({ owner, visibility }: Method): boolean =>
    !mixin.segment.includes(owner) && (owner.origin !== "core" || visibility === "public");
  return methodNamesOf(mixin).some(
    (name) => name === "initialize" || definitionsInChain(host, name).some(isOverridden),
  );
}

/** Whether anything may rely on a mixin where it is: on its methods, its constants, its hooks or the type that it gives. */
function isUsedWhereItIs(program: Program, mixing: Mixing): boolean {
  const { host, mixin, verb } = mixing;
  const hook = findMethod(mixin.singleton, HOOK_NAMES[verb]);
  if (hook && hook.owner.origin !== "core") return true;
  if (host.kind !== "singleton" && hasOwnConstants(mixin)) return true;
  if (isTestedAsType(program, mixin) || isCalledImplicitly(mixing)) return true;
  return methodNamesOf(mixin).some((name) => mayBeCalledOn(program, host, name, mixin));
}

/** The proof for mixing a module into the other side of its hosts as well. */
function onOtherSideToo(program: Program, mixings: readonly Mixing[], use: CallUse, meant: Method): Safety {
  const isBound = ({ host }: Mixing): boolean => isBoundToItsSide(program, meant, otherSide(host));
  if (!acceptsArguments(meant, use) || mixings.some(isBound)) return UNSAFE;
  const effects = mixings.flatMap(({ host, mixin, cause }): Effect[] => [
    { kind: "new-ancestor", lookup: otherSide(host), mixin },
    // The statement of a hook also serves the hosts that we do not see.
    ...(cause?.receiver.type === "namespace" ? [{ kind: "more-for-hosts", module: cause.receiver } as const] : []),
  ]);
  return proofOf(program, ...effects);
}

/** Edits that leave only one argument of `include A, B`, or all the others. */
function selectArguments({ file, node }: Site<CallNode>, argument: Node, keep: "it" | "others"): TextEdit[] {
  const modules = node.args.filter((each) => literalName(each) === undefined);
  const kept = modules.filter((each) => (each === argument) === (keep === "it"));
  const span = { start: modules[0]?.start ?? 0, end: modules.at(-1)?.end ?? 0 };
  return modules.length > 1 ? [replace(file, span, kept.map((each) => file.slice(each)).join(", "))] : [];
}

/** A copy of the mixing statement, with another verb, on the line below it. */
function addBelow(site: Site<CallNode>, edits: readonly TextEdit[]): Edits {
  const { file, node } = site;
  const around = enclosingStatement(site);
  const nodes = file.nodesAt(node.start);
  const parent = nodes[nodes.indexOf(node) - 1];
  const modified = parent?.kind === "if" && parent.start === node.start;
  const statement = modified ? parent : node;
  const code: Code = liftCode(file, statement, edits);
  if (around?.statement === statement) return insertAfter(around.body, statement, code);
  const holder = nodes[nodes.indexOf(statement) - 1];
  const isStatement =
    holder !== undefined &&
    ("body" in holder ||
      (holder.kind === "if" && holder.test !== statement && /^(if|unless|elsif)\b/.test(file.slice(holder))));
  const end = endWithTrailers(file, statement.end);
  return isStatement && /^[ \t]*(\r|\n|$)/.test(file.text.slice(end))
    ? [insert(file, end, lineEndOf(file) + renderCode(file, code, indentationAt(file, statement.start)))]
    : undefined;
}

/** `include M` inside `class << self` serves the class. Its instances need one above that block. */
function includeOutside(program: Program, site: Site<CallNode>, argument: Node, mixing: Mixing, safety: Safety): Fix[] {
  const { file, node } = site;
  const inner = enclosingStatement(site);
  const shell = inner && singletonShellOf(inner.body);
  const scope = shell && scopeOf(program, shell.body);
  if (!shell || !scope || node.receiver || inner.statement !== node) return [];
  // The module may be defined inside the block.
  if (program.graph.resolveConstant(argument, scope, file) !== mixing.mixin) return [];
  const statement = `include ${file.slice(argument)}`;
  return makeFix(
    `Add \`${statement}\` outside \`class << self\``,
    safety,
    insertBefore(shell.body, shell.statement, [statement]),
  );
}

/** Changes the verb, or adds the other one if the mixin is also used where it is. */
export function verbFixes(program: Program, { mixing, side }: MisplacedMixin, use: CallUse, meant: Method): Fix[] {
  const { site: at, mixin, host } = mixing;
  if (at?.node.kind !== "call") return [];
  const site = { file: at.file, node: at.node };
  const { file, node } = site;
  const written = literalName(node.args[0]) ?? node.name;
  const argument =
    node.args.find((each) => program.constantAt(file, each) === mixin) ??
    (node.args.length === 1 && node.args[0]?.kind === "self" ? node.args[0] : undefined);
  if (!argument || written !== mixing.verb) return [];
  if (side === "class" && written !== "extend")
    return includeOutside(program, site, argument, mixing, onOtherSideToo(program, [mixing], use, meant));
  const verb: Verb = side === "instance" ? "extend" : "include";
  const rename = renameCall(site, verb);
  const only = [rename, ...selectArguments(site, argument, "it")];
  // The statement of a hook also serves every other host.
  const hosts = mixin.hosts.filter((other) => other.site?.node === node);
  const hasOtherSide = side !== "main" && host.attached?.type !== "instance";
  const add = makeFix(
    `Add \`${verb} ${file.slice(argument)}\``,
    hasOtherSide ? onOtherSideToo(program, hosts, use, meant) : UNSAFE,
    addBelow(site, only),
  );
  if (hosts.some((other) => isUsedWhereItIs(program, other))) return add;
  const others = selectArguments(site, argument, "others");
  const change = others.length > 0 ? [...others, ...(addBelow(site, only) ?? [undefined])] : [rename];
  return [...makeFix(`Change \`${written}\` to \`${verb}\``, UNSAFE, ...change), ...add];
}

/** `prepend M` becomes `singleton_class.prepend M`, if no method of the module wraps one that instances have. */
export function prependOnClassFixes(use: CallUse, { mixin, host }: Mixing): Fix[] {
  const fits =
    !host.attached &&
    use.args.length === 1 &&
    !hasMixinHooks(mixin) &&
    [...mixin.methods.keys()].every((name) => definitionsInChain(host, name).length === 1);
  return fits ? makeFix("Prepend it to `singleton_class`", UNSAFE, callThrough(use, "singleton_class")) : [];
}

/** Whether a call may mix in a module that has hooks. Another verb runs other ones. */
export function mayNeedHooks(program: Program, { file, node }: Site<CallNode>): boolean {
  return node.args.some((argument) => {
    const mixin = program.constantAt(file, argument);
    return mixin?.type !== "namespace" || mixin.origin === "unresolved" || hasMixinHooks(mixin);
  });
}

/** `object.include M` becomes `object.extend M`. */
export function extendInstead(program: Program, site: Site<CallNode>): Fix[] {
  const safety = mayNeedHooks(program, site) ? UNSAFE : rewritesRaisingCode(program, site);
  return makeFix("Change `include` to `extend`", safety, renameCall(site, "extend"));
}
