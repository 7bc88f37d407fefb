import { Role, rolesOf, WRITES } from "../../syntax/roles";
import type { SourceFile, UnitRef } from "../../syntax/source-file";
import type { Selves } from "../code/selves";
import type { VariableUse } from "../code/uses";
import type { Mention } from "../index/file-names";
import type { Program } from "../program";
import { assigns } from "./class-variables";
import { overlap } from "./instance-variables";

/** A unit that may assign an `@x`. */
interface Writer extends UnitRef {
  readonly name: string;
  /** If the names alone show that it does, and whose variable it is. */
  readonly holders: Selves | undefined;
}

const PLAIN_WRITE = rolesOf(Role.write);

function holdersAt(program: Program, mention: Mention): Selves | undefined {
  return (mention.roles & WRITES) === PLAIN_WRITE ? program.sketch(mention)?.selves : undefined;
}

function findWriters(program: Program, name: string): Writer[] {
  return program
    .mentions(name, WRITES)
    .map((mention) => ({ file: mention.file, unit: mention.unit, name, holders: holdersAt(program, mention) }));
}

function assignmentsIn(program: Program, { file, unit, name }: Writer): VariableUse[] {
  return program.uses(file, unit).variables.filter((use) => use.name === name && assigns(use));
}

/** The assignments of an `@x`. Those whose holders are not `wanted` may be left out. */
export function assignmentsOf(program: Program, name: string, wanted: (holders: Selves) => boolean): VariableUse[] {
  return program
    .memo(findWriters, name)
    .filter(({ holders }) => !holders || wanted(holders))
    .flatMap((writer) => program.memo(assignmentsIn, writer));
}

/**
 * Whether the names alone show an assignment of an `@x` whose holders pass a test. It resolves no unit, and looks in
 * the file `near` first.
 */
export function isPlainlyAssigned(
  program: Program,
  name: string,
  near: SourceFile,
  test: (holders: Selves, file: SourceFile) => boolean,
): boolean {
  const passes = (holders: Selves | undefined, file: SourceFile): boolean =>
    holders !== undefined && test(holders, file);
  return (
    program.mentionsIn(near, name, WRITES).some((mention) => passes(holdersAt(program, mention), near)) ||
    program.memo(findWriters, name).some(({ holders, file }) => passes(holders, file))
  );
}

/** Whether a method plainly assigns an `@x` for the objects that read it in a file. */
export function isPlainlySetFor(program: Program, name: string, readers: Selves, file: SourceFile): boolean {
  return isPlainlyAssigned(
    program,
    name,
    file,
    (holders, other) => overlap(holders, readers) && program.graph.loadTogether(other, file),
  );
}
