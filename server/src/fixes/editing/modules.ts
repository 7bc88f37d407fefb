import type { Scope } from "../../graph/context";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { type Body, bodyOf } from "./body";
import type { BodyChange } from "./changes";
import type { Code } from "./code";
import { isEditable } from "./edits";

const MIXING_CALLS = new Set(["include", "extend", "prepend", "require", "require_relative"]);

/** The bodies that open a class or module: `class`, `module`, or the block of `Module.new` or `class_methods`. */
export function bodiesOf(namespace: Namespace): Body[] {
  return [...new Map(namespace.declarations.map((site) => [site.node, site])).values()].flatMap(({ file, node }) => {
    if (node.kind === "class" || node.kind === "module" || node.kind === "singleton-class")
      return bodyOf({ file, node });
    return node.kind === "call" && node.block?.kind === "block" ? bodyOf({ file, node: node.block }) : [];
  });
}

export function holds({ file, owner }: Body, site: Site): boolean {
  return file === site.file && owner.start <= site.node.start && site.node.end <= owner.end;
}

/** The body of a class or module to write in: the one around `near`, or else the first that does more than enclose other classes and modules. */
export function homeOf(namespace: Namespace, near?: Site): Body | undefined {
  const bodies = bodiesOf(namespace).filter(({ file }) => isEditable(file));
  const hasCode = ({ statements }: Body): boolean =>
    statements.some(({ kind }) => kind !== "class" && kind !== "module");
  return bodies.find((body) => near && holds(body, near)) ?? bodies.find(hasCode) ?? bodies[0];
}

/** The lexical scope of the statements of a body. */
export function scopeOf(program: Program, { file, start }: Body): Scope | undefined {
  return program.regionAt(file, start)?.scopes[0];
}

/** A call without a receiver, by one of some names. */
export function isBareCall(node: Node | undefined, ...names: readonly string[]): boolean {
  return node?.kind === "call" && !node.receiver && names.includes(node.name);
}

/** Puts code near the top of a class or module: below its opening `include`s and `extend`s. */
export function belowMixins(body: Body, code: Code): BodyChange {
  const firstOther = body.statements.findIndex((statement) => !isBareCall(statement, ...MIXING_CALLS));
  const concern = body.statements.findLastIndex(
    (statement) => isBareCall(statement, "extend") && /\bConcern\b/.test(body.file.slice(statement)),
  );
  const statement = body.statements[Math.max(concern, (firstOther < 0 ? body.statements.length : firstOther) - 1)];
  return statement ? { body, kind: "after", statement, code } : { body, kind: "start", code };
}

/** Whether a body has locals, which a block in it sees, and a `def` or `module` does not. */
export function hasLocals({ statements }: Body): boolean {
  const hasOwnLocals = (statement: Node): boolean =>
    statement.kind === "def" || "body" in statement || (statement.kind === "call" && statement.block !== undefined);
  return statements.some((each) => !hasOwnLocals(each) && contains(each, ({ kind }) => kind === "local"));
}
