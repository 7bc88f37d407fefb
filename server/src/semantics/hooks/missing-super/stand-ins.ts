import type { Method } from "../../../graph/method";
import { definitionsInChain, findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { type CallNode, literalName, type Node } from "../../../syntax/nodes";
import { contains, descendants } from "../../../syntax/walk";
import { callAt } from "../../code/call-at";
import { calledName, codeOf } from "../../code/method-code";
import type { Program } from "../../program";

const MAX_MACRO_DEPTH = 3;

/** The names that a method's code uses, but for those of its locals. */
export function vocabularyOf(method: Method): string[] {
  const code = codeOf(method);
  return (code ? descendants(code.node) : []).flatMap((node) => nameUsedBy(node) ?? []);
}

function nameUsedBy(node: Node): string | undefined {
  if (node.kind === "symbol") return node.text;
  if (node.kind === "local" || node.kind === "parameter") return undefined;
  return "name" in node ? node.name : undefined;
}

/** A hook that gives each subclass a hook of its own has handed over on purpose. */
function wasDefinedBy(method: Method, maker: Method): boolean {
  for (let cause = method.cause; cause; cause = cause.outer) if (cause.method === maker) return true;
  return false;
}

/** `Base.inherited(child)` or `superclass.inherited(child)`, where that leads to the other hook. */
function callsByName(program: Program, method: Method, other: Method): boolean {
  const code = codeOf(method);
  if (!code) return false;
  const reachesOther = (lookup: Namespace): boolean => definitionsInChain(lookup, other.name).includes(other);
  return descendants(code.node)
    .filter((node) => calledName(node) === method.name)
    .some((node) => callAt(program, { file: code.file, node })?.receivers?.classes.some(reachesOther) ?? true);
}

/** Whether a hook uses every name that the other uses, and so does its work in its own way. */
function redoesWork(method: Method, other: Method): boolean {
  const own = new Set(vocabularyOf(method));
  const needed = vocabularyOf(other);
  return needed.length > 0 && needed.every((name) => own.has(name));
}

/** Whether a node calls a method of the local `holder`. No holder means `self`. */
function isCallOn(node: Node, holder: string | undefined): node is CallNode {
  if (node.kind !== "call") return false;
  const { receiver } = node;
  return holder ? receiver?.kind === "local" && receiver.name === holder : !receiver || receiver.kind === "self";
}

function assignmentIn(node: Node, holder: string | undefined): [name?: string, value?: Node] {
  if (node.kind === "assign")
    return !holder && node.operator === "" && node.target.kind === "ivar" ? [node.target.name, node.value] : [];
  if (!isCallOn(node, holder)) return [];
  if (node.name === "instance_variable_set") return [literalName(node.args[0]), node.args[1]];
  return /\w=$/.test(node.name) ? [node.name, node.args[0]] : [];
}

/** The writer or `@x` that a statement assigns for `holder`, unless the new value is made from the old one. */
function assignedBy(node: Node, holder: string | undefined): string | undefined {
  const [name, value] = assignmentIn(node, holder);
  if (!name || !value) return undefined;
  const stem = name.replace(/^@|=$/g, "");
  const readsOldValue = contains(value, (each) => (literalName(each) ?? nameUsedBy(each))?.replace(/^@/, "") === stem);
  return readsOldValue ? undefined : name;
}

/** What each statement of an `inherited` sets for the subclass, through macros too. Undefined is other work. */
function settingsOf(lookup: Namespace, method: Method, depth = 0): (string | undefined)[] {
  const code = codeOf(method)?.node;
  if (!code || depth > MAX_MACRO_DEPTH) return [undefined];
  // The hook has the subclass as its parameter, and a macro has it as `self`.
  const holder = depth === 0 ? code.parameters[0]?.name : undefined;
  if (depth === 0 && !holder) return [undefined];
  return code.body.flatMap((node) => {
    const assigned = assignedBy(node, holder);
    const macro = !assigned && isCallOn(node, holder) ? findMethod(lookup, node.name) : undefined;
    return macro ? settingsOf(lookup, macro, depth + 1) : [assigned];
  });
}

/** Whether all that the other hook does is to give the subclass settings which this one would overwrite. */
function overwritesSettings(lookup: Namespace, method: Method, other: Method): boolean {
  if (method.name !== "inherited") return false;
  const own = settingsOf(lookup, method);
  const others = settingsOf(lookup, other);
  return others.length > 0 && others.every((name) => name !== undefined && own.includes(name));
}

/** Whether a hook without `super` takes the place of the next one on purpose, so that nothing is lost. */
export function standsInFor(program: Program, lookup: Namespace, method: Method, next: Method): boolean {
  return (
    wasDefinedBy(method, next) ||
    callsByName(program, method, next) ||
    redoesWork(method, next) ||
    overwritesSettings(lookup, method, next)
  );
}
