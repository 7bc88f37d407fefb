import { findMethod } from "../../graph/method-lookup";
import { stemOf } from "../../graph/name-pattern";
import type { Mixing, Namespace } from "../../graph/namespace";
import { literalName, type Node } from "../../syntax/nodes";
import { contains, descendants } from "../../syntax/walk";
import type { Body } from "../editing/body";

/** A statement that is to run after the rest of its body. */
export interface PostponedCode {
  readonly body: Body;
  readonly statement: Node;
}

/** Whether a later statement may build on what a macro makes, or replace it: `field :name`, and then `alias title name`. */
export function isNeededByLaterCode({ body, statement }: PostponedCode): boolean {
  const names = descendants(statement).flatMap((node) => literalName(node) ?? []);
  const namesOne = (node: Node): boolean => {
    const name = node.kind === "def" || node.kind === "call" ? node.name : literalName(node);
    return name !== undefined && names.includes(stemOf(name));
  };
  return body.statements.some((later) => later.start > statement.start && contains(later, namesOne));
}

/** Whether a host has a class method by the time that it mixes in a module, and so runs that module's hook. */
export function hasMacroInTime({ host, verb, time }: Mixing, name: string): boolean {
  const lookup = verb === "extend" ? host : host.singleton;
  const macro = findMethod(lookup, name);
  if (!macro) return false;
  for (let each: Namespace | undefined = lookup; each; each = each.superclass) {
    const link = each.links.find(({ namespace }) => namespace === macro.owner);
    if (link) return !macro.site || Math.max(macro.time, link.mixing?.time ?? 0) <= time;
  }
  return true;
}
