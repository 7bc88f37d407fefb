import type { Fix } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import type { LocalWrite } from "../../semantics/code/locals";
import { concreteClasses } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import type { SourceFile } from "../../syntax/source-file";
import { insert, makeFix } from "../editing/edits";
import { rewritesRaisingCode, UNSAFE } from "../safety/proof";
import { moveOutOfSingletonBody } from "./out-of-singleton-body";

export interface ShadowedWriter {
  readonly file: SourceFile;
  readonly write: LocalWrite;
  /** Every assignment to the same local: once one is a call, the others would stand alone. */
  readonly writes: readonly LocalWrite[];
  /** Whether it stands in the body of `class << self`, and the writer is the class's. */
  readonly outside: boolean;
  /** Whether the assignment raises as it is. */
  readonly raising: boolean;
}

/** `self.count += 1` reads first. It raises as the local did if there is no reader, or if nothing ever sets the value. */
function hasValueToRead(program: Program, file: SourceFile, { target }: LocalWrite): boolean {
  const selves = program.regionAt(file, target.start)?.selves;
  const isEverSet = (variable: string): boolean =>
    program.variablesNamed(variable).some(({ access }) => access === "write" || access === "default") ||
    program.callsNamed(`${target.name}=`).length > 0;
  return (selves ? concreteClasses(selves) : []).every((each) => {
    const body = findMethod(each, target.name)?.body;
    return body !== undefined && (body.kind !== "attribute" || isEverSet(body.variable));
  });
}

/** `name = v` becomes `self.name = v`. */
export function writerFixes(program: Program, { file, write, writes, outside, raising }: ShadowedWriter): Fix[] {
  const { target, assignment } = write;
  const { name } = target;
  const methods = program.regionAt(file, target.start)?.methods ?? [];
  // In the accessor itself, the call would never return.
  const recurses = methods.some(
    (method) => method.name === `${name}=` || (method.name === name && (assignment.operator !== "" || raising)),
  );
  const prefix = recurses ? "@" : "self.";
  if (recurses && assignment.operator === "" && raising) return [];
  if (outside) {
    return makeFix(
      `Call \`self.${name} =\` outside \`class << self\``,
      UNSAFE,
      moveOutOfSingletonBody(program, { file, node: target }, [insert(file, target.start, prefix)]),
    );
  }
  const title = recurses ? `Assign \`@${name}\`` : `Call the writer: \`self.${name} ${assignment.operator}=\``;
  const sites = writes.map((each) => ({ file, node: each.target }));
  return makeFix(
    title,
    raising && !recurses && hasValueToRead(program, file, write) ? rewritesRaisingCode(program, ...sites) : UNSAFE,
    sites.map(({ node }) => insert(file, node.start, prefix)),
  );
}
