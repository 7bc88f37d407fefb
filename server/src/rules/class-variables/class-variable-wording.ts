import type { Evidence } from "../../evidence/finding";
import type { Program } from "../../semantics/program";
import type { ClassVariable, Reference } from "../../semantics/state/class-variable-references";
import { settersOf } from "../../semantics/state/class-variables";
import { accumulates } from "../../semantics/state/stored-values";
import type { Site } from "../../syntax/source-file";
import { atSite } from "../state-wording";
import { code, named } from "../wording";

/** What a change does to the variable: "overwrites", "sets" or "changes". */
export function verbFor(name: string, { inPlace, operator = "", value }: Reference): string {
  if (inPlace || (value && accumulates(name, operator, value))) return "changes";
  return operator === "||" ? "sets" : "overwrites";
}

/** The place that gives the owner its variable, unless that is the place of the finding. */
export function atOwner(program: Program, { name, owner }: ClassVariable, reported: Site): Evidence[] {
  const [setter] = settersOf(program, name).get(owner) ?? [];
  return setter && setter.site.node !== reported.node
    ? [atSite(setter.site, `${named(owner)} owns ${code(name)}`)]
    : [];
}
