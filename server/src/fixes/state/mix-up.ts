import { type Method, MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { isClassSide } from "../../semantics/chains/sides";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { AssignNode, Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { type Body, enclosingStatement } from "../editing/body";

/** An `@x` that is set on one object, `holder`, and read on others. */
export interface MixUp {
  readonly name: string;
  readonly write: Site;
  readonly holder: Namespace;
  readonly readers: Selves;
  /** The `attr_reader` that reads it, if that is what was found. */
  readonly attribute?: Method;
}

/** A mix-up, with the code on either side of it. */
export interface Situation extends MixUp {
  readonly assignment: VariableUse | undefined;
  readonly reads: readonly VariableUse[];
  /** Whether this is the only code that uses the holder's variable. */
  readonly isLoneWrite: boolean;
}

export function assignmentOf({ assignment }: Situation): Site<AssignNode> | undefined {
  if (assignment?.statement?.kind !== "assign" || assignment.statement.target !== assignment.node) return undefined;
  return assignment.access === "update" ? undefined : { file: assignment.file, node: assignment.statement };
}

export function isInHook({ region }: VariableUse): boolean {
  return region.methods.length > 0 && region.methods.every(({ name }) => MIXIN_HOOKS.has(name));
}

export function isReadOnClasses({ readers }: Situation): boolean {
  const lookups = concreteClasses(readers);
  if (lookups.length === 0) return readers.classes.every(({ simpleName }) => simpleName === "ClassMethods");
  return lookups.every(isClassSide);
}

/** A method that holds one of the reads, and stands straight in its body. */
export function methodAround({ file, unit }: VariableUse): { body: Body; statement: Node; prefix: string } | undefined {
  const node = file.defOf(unit);
  const place = node && enclosingStatement({ file, node });
  return place && { ...place, prefix: node.target ? "self." : "" };
}
