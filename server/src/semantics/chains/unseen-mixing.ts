import type { Namespace, Verb } from "../../graph/namespace";
import type { Node } from "../../syntax/nodes";
import { forEachChild } from "../../syntax/walk";
import { calledName } from "../code/method-code";
import type { Program } from "../program";

/** These only ask about the module that they are given. */
const ASKS = /^(is_a\?|kind_of\?|instance_of\?|include\?|<|<=|>|>=|==|!=|index|puts|p)$/;

/**
 * Whether code that the loader did not follow may mix in a module with a verb: it says so in a method that did not
 * run, or it hands the module to someone else.
 */
export function mayBeMixedUnseen(program: Program, module: Namespace, verb: Verb): boolean {
  const { trace } = program.graph;
  if (trace.strayMixins.some((stray) => stray.mixin === module && stray.verb === verb)) return true;
  if (module.simpleName === undefined) return true;
  return program.mentions(module.simpleName).some(({ file, unit }) => {
    const escapes = (node: Node, parent: Node): boolean => {
      if (
        node.kind !== "constant" ||
        node.name !== module.simpleName ||
        parent.kind === "constant" ||
        parent.kind === "module" ||
        parent.kind === "clause"
      )
        return false;
      if (parent.kind === "call") {
        const name = calledName(parent) ?? "";
        const otherVerb = name !== verb && /^(include|extend|prepend)$/.test(name);
        if (
          parent.receiver === node ||
          otherVerb ||
          ASKS.test(name) ||
          (unit === 0 && name !== verb && trace.followed.has(parent) && !trace.escaped.has(module))
        )
          return false;
      }
      const value = program.constantAt(file, node);
      return (
        value === module ||
        (value?.type !== "namespace" && program.regionAt(file, node.start)?.scopes.length !== 1) ||
        (value === undefined && node.scope !== undefined)
      );
    };
    let found = false;
    const visit = (parent: Node): void =>
      forEachChild(parent, (node) => {
        found ||= escapes(node, parent);
        if (!found) visit(node);
      });
    visit(file.unit(unit));
    return found;
  });
}
