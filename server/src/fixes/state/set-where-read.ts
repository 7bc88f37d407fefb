import type { Fix } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import { concreteClasses } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import { isPortable } from "../class-methods/group-state";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { isKeyword } from "../editing/keywords";
import { commentsOf } from "../editing/moves";
import { aroundValue, removingAssignment, replaceVariable } from "../per-class-state/rewrite-uses";
import { UNSAFE } from "../safety/proof";
import { replacingReader } from "./inherit-value";
import { assignmentOf, isInHook, methodAround, type Situation } from "./mix-up";

/** The steps that make each read give the variable its first value. `comments` are those of the assignment. */
function lazyReads(program: Program, situation: Situation, value: Site, comments: readonly string[]): Step[] {
  const { name, reads, attribute, readers } = situation;
  const memo = [...comments, ...aroundValue(`${name} ||= `, value)];
  const stem = name.slice(1);
  const [first] = reads;
  const throughReader = reads.map((use) => replaceVariable(use, readerCall(use, stem)));
  if (attribute) return [...replacingReader(attribute, memo), ...throughReader];
  const place = first && enclosingStatement(first);
  if (!first || !place) return [undefined];
  const isWholeMethod = (use: VariableUse): boolean => use.file.unit(use.unit).body.every((each) => each === use.node);
  const reader = reads.find((use) => use.file.defOf(use.unit)?.name === stem && isWholeMethod(use));
  const sole = reader ?? (reads.length === 1 && place.statement === first.node ? first : undefined);
  const solePlace = sole && enclosingStatement(sole);
  if (solePlace) {
    const code = [...commentsOf(solePlace.body, sole.node), ...memo];
    return [{ ...solePlace, kind: "replace", code }, ...throughReader.filter((_, index) => reads[index] !== sole)];
  }
  const method = methodAround(first);
  const isFree = [...readers.classes, ...concreteClasses(readers)].every((lookup) => !findMethod(lookup, stem));
  if (!method || !isFree || isKeyword(stem) || program.callsNamed(stem).some(({ onSelf }) => onSelf))
    return [undefined];
  const { body, statement, prefix } = method;
  return [{ body, statement, kind: "before", code: [`def ${prefix}${stem}`, memo, "end"] }, ...throughReader];
}

/** A local of the same name would hide the method. */
export function readerCall({ file, unit }: VariableUse, name: string): string {
  const isLocal = (node: Node): boolean => (node.kind === "local" || node.kind === "parameter") && node.name === name;
  return contains(file.unit(unit), isLocal) ? `self.${name}` : name;
}

/** A first value, set in a body or a hook, is given to each object that reads the variable instead. */
export function setWhereItIsRead(program: Program, situation: Situation): Fix[] {
  const { assignment, reads, isLoneWrite, name } = situation;
  const site = assignmentOf(situation);
  const place = site && enclosingStatement(site);
  if (!site || !assignment || place?.statement !== site.node || !isLoneWrite) return [];
  if (assignment.region.methods.length > 0 && !isInHook(assignment)) return [];
  if (reads.some(({ node, access, unit }) => node.kind !== "ivar" || access === "update" || unit === 0)) return [];
  const value = { file: site.file, node: site.node.value };
  const scopes = reads.flatMap(({ region }) => region.scopes);
  const meansTheSame = (node: Node): boolean =>
    node.kind !== "constant" ||
    scopes.every(
      (scope) => program.graph.resolveConstant(node, scope, site.file) === program.constantAt(site.file, node),
    );
  if (!isPortable(value) || !descendants(value.node).every(meansTheSame)) return [];
  const steps = lazyReads(program, situation, value, commentsOf(place.body, site.node));
  return makeFix(`Set \`${name}\` where it is read`, UNSAFE, editsFor([removingAssignment(assignment), ...steps]));
}
