import { type CallNode, literalName, type Node } from "./nodes";
import { SEND_METHODS } from "./reshaping";
import { Role } from "./roles";

/** The classes of the literals whose calls are looked up. A number counts only if it is an integer. */
export const LITERAL_CLASSES: ReadonlyMap<Node["kind"] | undefined, string> = new Map([
  ["string", "String"],
  ["template", "String"],
  ["symbol", "Symbol"],
  ["array", "Array"],
  ["hash", "Hash"],
  ["number", "Integer"],
]);

/** The `name` of `x.send(:name)`. */
export function sentName({ name, args }: CallNode): string | undefined {
  return SEND_METHODS.has(name) ? literalName(args[0]) : undefined;
}

/**
 * Whether the code may show the class of an expression. `shown` are the locals that were assigned such an expression.
 * It must hold for every node to which `semantics/code/resolve-unit.ts` gives a class.
 */
export function mayShowClass(node: Node | undefined, shown: ReadonlySet<string>): boolean {
  switch (node?.kind) {
    case "self":
    case "constant":
      return true;
    case "local":
      return shown.has(node.name);
    case "assign":
      return mayShowClass(node.value, shown);
    case "sequence":
      return mayShowClass(node.items[node.items.length - 1], shown);
    case "call": {
      const name = sentName(node) ?? node.name;
      return (
        (name === "new" || name === "class" || name === "singleton_class") && callRole(node, shown) !== Role.blindCall
      );
    }
    default:
      return false;
  }
}

export function callRole({ receiver }: CallNode, shown: ReadonlySet<string>): Role {
  if (!receiver || receiver.kind === "self") return Role.selfCall;
  if (receiver.kind === "call" && receiver.name === "class" && receiver.receiver?.kind === "self")
    return Role.classCall;
  return LITERAL_CLASSES.has(receiver.kind) || mayShowClass(receiver, shown) ? Role.shownCall : Role.blindCall;
}
