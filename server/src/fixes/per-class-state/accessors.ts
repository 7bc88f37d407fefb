import { libraryDoubt } from "../../evidence/calls/library-names";
import { findMethod } from "../../graph/method-lookup";
import type { Program } from "../../semantics/program";
import { classesWith } from "../../semantics/state/families";
import type { DefNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { isKeyword } from "../editing/keywords";
import { readerCall } from "../state/set-where-read";
import type { Plan, Use } from "./plan";
import { hostAt } from "./sides";

/** The class methods through which the rewritten code gets at the value. */
export interface Accessors {
  readonly name: string;
  /** The use in `def x = @@x`, if the module has that method. */
  readonly reader: Use | undefined;
  /** The use in `def x=(value)`, if the module has one that does nothing else. */
  readonly writer: Use | undefined;
}

export function defOf({ file, unit }: Use): Site<DefNode> | undefined {
  const node = file.defOf(unit);
  return node && { file, node };
}

/** Whether a use is all that a public class method does. */
function fillsMethod(use: Use, parameters: number): boolean {
  const code = use.file.unit(use.unit);
  const [only, second] = code.body;
  if (use.side !== "class" || use.inHost || use.unit === 0 || use.region.node !== code) return false;
  if (second || code.parameters.length !== parameters) return false;
  const result = only?.kind === "return" ? only.value : only;
  return (
    result === (use.statement ?? use.node) && use.region.methods.every(({ visibility }) => visibility === "public")
  );
}

function isWriter(use: Use, name: string): boolean {
  return (
    use.access === "write" &&
    fillsMethod(use, 1) &&
    defOf(use)?.node.name === `${name}=` &&
    use.statement?.kind === "assign" &&
    use.statement.value.kind === "local"
  );
}

export function accessorsFor(program: Program, { name: variable, uses, hosts }: Plan): Accessors | undefined {
  const stem = variable.slice(2);
  const lookups = classesWith(hosts).map((host) => host.singleton);
  const isFree = (name: string): boolean =>
    lookups.every((lookup) => !findMethod(lookup, name) && !libraryDoubt(program, lookup, name));
  const readers = uses.filter(
    (use) =>
      (use.access === "read" || use.initialises) &&
      fillsMethod(use, 0) &&
      /^\w+$/.test(defOf(use)?.node.name ?? "") &&
      // A host that overrides the reader must not get its own method where the module means the variable.
      lookups.every((lookup) => use.region.methods.some((method) => findMethod(lookup, method.name) === method)),
  );
  const candidates = [
    ...readers.map((reader) => ({ reader, name: defOf(reader)?.node.name ?? stem })),
    ...[stem, `${stem}_value`, `stored_${stem}`].map((name) => ({ reader: undefined, name })),
  ];
  for (const { reader, name } of candidates) {
    const writer = uses.find((use) => isWriter(use, name));
    const takenElsewhere =
      !reader &&
      program.callsNamed(name).some(({ receivers }) => receivers?.classes.some((each) => lookups.includes(each)));
    if (
      !isKeyword(name) &&
      !/^[A-Z]/.test(name) &&
      (reader || isFree(name)) &&
      (writer || isFree(`${name}=`)) &&
      !takenElsewhere
    )
      return { name, reader, writer };
  }
  return undefined;
}

/** How a use reads the value. */
export function reading(use: Use, { name }: Accessors): string {
  return use.side === "class" ? readerCall(use, name) : `${hostAt(use.side)}.${name}`;
}

/** What a use assigns to. */
export function writing({ side }: Use, { name }: Accessors): string {
  return `${hostAt(side)}.${name}`;
}
