import type { Fix } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import { isClassSide } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { level } from "../../semantics/state/families";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { referenceTo } from "../editing/references";
import { isSectionHeading } from "../editing/visibility";
import { replaceVariable } from "../per-class-state/rewrite-uses";
import { UNSAFE } from "../safety/proof";
import { methodAround, type Situation } from "./mix-up";

/** How code at a read names the object that has the variable. */
function holderAt(program: Program, { holder, readers }: Situation, { region }: VariableUse): string | undefined {
  const module = attachedNamespace(holder);
  const isInstance = !concreteClasses(readers).some(isClassSide) && !readers.classes.some(isClassSide);
  if (isInstance && (holder.kind === "module" || module?.kind === "class")) return "self.class";
  const [scope] = region.scopes;
  return module && scope && referenceTo(program, module, scope);
}

/** The accessor for the holder's variable, beside the code that sets it. None if it has one. */
function accessorOfHolder({ assignment, holder, name, reads }: Situation): Step[] {
  const stem = name.slice(1);
  const writes = reads.some(({ access }) => access === "update");
  const [reader, writer] = [findMethod(holder, stem), findMethod(holder, `${stem}=`)];
  if (reader?.site && (!writes || writer)) return [];
  if (reader || !assignment) return [undefined];
  const macro = `attr_${writes && !writer ? "accessor" : "reader"} :${stem}`;
  const method = methodAround(assignment);
  const place = method ?? enclosingStatement(assignment);
  if (!place) return [undefined];
  const code = method?.prefix === "" ? [macro] : ["class << self", [macro], "end"];
  const first = place.body.statements.find(isSectionHeading);
  const statement = first && first.start < place.statement.start ? first : place.statement;
  return [{ body: place.body, statement, kind: "before", code }];
}

/** Leaves the variable where it is set, and reads it from there. */
export function readFromHolder(program: Program, situation: Situation): Fix[] {
  const { name, reads, holder, attribute } = situation;
  const [first] = reads;
  const receiver = first && holderAt(program, situation, first);
  if (!receiver || attribute || level(holder) > 1 || (holder.kind !== "module" && !isClassSide(holder))) return [];
  const rewrites = reads.map((use) => {
    const own = use.node.kind === "ivar" ? holderAt(program, situation, use) : undefined;
    return own === undefined ? undefined : replaceVariable(use, `${own}.${name.slice(1)}`);
  });
  return makeFix(`Read it from \`${receiver}\``, UNSAFE, editsFor([...accessorOfHolder(situation), ...rewrites]));
}
