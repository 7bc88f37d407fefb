import type { Method } from "../../graph/method";
import { callersOf } from "../../semantics/calls/callers";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { enclosing } from "../../semantics/state/surroundings";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";

/** How the code around a `.class` shows that its author knew what the receiver is, or that it hardly matters. */

const COMPARISONS = /^(==|!=|===|<|<=|>|>=|equal\?|eql\?|is_a\?|kind_of\?|instance_of\?|respond_to\?|include\?)$/;
/** Kernel's methods that show a text to the user. */
const COMPLAINS = /^(raise|fail|warn|abort)$/;

function holds(nodes: readonly Node[], inner: Node): boolean {
  return nodes.some(({ start, end }) => start <= inner.start && inner.end <= end);
}

/** `self.class == Class`, `Class === self.class`, `case self.class` */
function isTested(node: Node, parent: Node | undefined): boolean {
  if (parent?.kind === "call") return COMPARISONS.test(parent.name);
  return parent?.kind === "case" && parent.subject === node;
}

/** `side == :instance ? self.class : self` has chosen between the two, whatever it tests. */
function isAlternativeToReceiver({ file, node }: CallUse, around: readonly Node[]): boolean {
  const withoutClass = (statement: Node): string =>
    file.slice(statement).replace(file.slice(node), file.slice(node.receiver ?? node));
  // Each branch may go on in the same way: `self.class.name` and `self.name`.
  const mirrors = (own: readonly Node[], other: readonly Node[]): boolean =>
    holds(own, node) && own.map(withoutClass).join("\n") === other.map((each) => file.slice(each)).join("\n");
  return around.some(
    (each) => each.kind === "if" && (mirrors(each.then, each.otherwise) || mirrors(each.otherwise, each.then)),
  );
}

export function isDeliberate(program: Program, use: CallUse): boolean {
  const around = enclosing(program, use);
  return isTested(use.node, around[0]) || isAlternativeToReceiver(use, around);
}

/** Whether a method compares something with Class or Module, as it must to tell the two sides apart. */
export function tellsSidesApart({ file, unit }: CallUse): boolean {
  const isMetaclass = (node: Node | undefined): boolean =>
    node?.kind === "constant" && (node.name === "Class" || node.name === "Module");
  const testsKind = (node: Node): boolean => {
    if (node.kind === "clause") return node.tests.some(isMetaclass);
    return node.kind === "call" && COMPARISONS.test(node.name) && [node.receiver, ...node.args].some(isMetaclass);
  };
  return unit > 0 && contains(file.unit(unit), testsKind);
}

/** Whether it stands in the text of an error or a warning. */
function isInComplaint({ node }: CallUse, around: readonly Node[]): boolean {
  const text = around.findIndex(({ kind }) => kind === "template");
  const outside = text < 0 ? [] : around.slice(text);
  return outside.some((each) => each.kind === "call" && COMPLAINS.test(each.name) && holds(each.args, node));
}

/** A helper module that also serves itself means its hosts by `self.class`, and `Module` is just one more label. */
function labelsHosts({ region }: CallUse, next: CallUse | undefined): boolean {
  if (next && next.name !== "name") return false;
  const servesItself = ({ owner, name }: Method): boolean =>
    owner.singleton.segment.includes(owner) || owner.singleton.methods.has(name);
  return region.methods.some(
    (method) => servesItself(method) && method.owner.hosts.some(({ verb }) => verb === "include"),
  );
}

/** In `@cache[self.class]`, each class has a table of its own, so the key does not have to tell them apart. */
function keysOwnTable({ onSelf, node }: CallUse, parent: Node | undefined): boolean {
  if (!onSelf || parent?.kind !== "call" || parent.receiver?.kind !== "ivar") return false;
  return /^\[\]=?$/.test(parent.name) && parent.args[0] === node;
}

/** Whether a script or a test calls the method, or rescues what it raises, and so gets to see the wrong name. */
function isLookedAt(program: Program, { region: { methods } }: CallUse): boolean {
  const looks = (call: CallUse): boolean =>
    call.guarded || call.unit === 0 || enclosing(program, call).some(({ kind }) => kind === "begin");
  const calls = methods.flatMap((method) => callersOf(program, method)).filter(({ onSelf }) => !onSelf);
  return methods.length === 0 || calls.some(looks);
}

/** Whether the wrong class changes nothing but a label. `next` is the call that is made on it. */
export function isHarmless(program: Program, use: CallUse, next: CallUse | undefined): boolean {
  const around = enclosing(program, use);
  if (keysOwnTable(use, around[0])) return true;
  return (isInComplaint(use, around) || labelsHosts(use, next)) && !isLookedAt(program, use);
}
