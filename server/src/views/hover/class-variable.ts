import { ancestorsOf, chainGapsOf, descendantsOf } from "../../graph/ancestors";
import { classVariableBase } from "../../graph/context";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import { named, namedSeries } from "../causes";
import { at, type Block, code, list, paragraph, say, strong } from "../prose";
import { incompleteness } from "./summaries";

const MOST_SHARERS = 100;

/** For each namespace whose code sets a class variable, the first place that does: at load time, or else in a method. */
function settersOf(program: Program, name: string): Map<Namespace, Site> {
  const setters = new Map<Namespace, Site>();
  for (const { kind, holder, site } of program.graph.trace.accesses.get(name) ?? [])
    if (kind === "write" && !setters.has(holder)) setters.set(holder, site);
  for (const use of program.variablesNamed(name)) {
    if (use.node.kind !== "cvar" || (use.access !== "write" && use.access !== "default")) continue;
    for (const base of use.region.scopes.map(classVariableBase)) if (base && !setters.has(base)) setters.set(base, use);
  }
  return setters;
}

/** Who owns an `@@x` and who shares it. `base` is the class or module whose body it is written in. */
export function describeClassVariable(name: string, base: Namespace | undefined, program: Program): Block[] {
  if (!base)
    return [
      paragraph(
        say`${code(name)} stands outside any ${code("class")} or ${code("module")} keyword, where Ruby 3 raises RuntimeError. A block does not change that.`,
      ),
    ];
  const setters = settersOf(program, name);
  // Ruby takes the furthest ancestor that has the variable.
  const owner = ancestorsOf(base).findLast((ancestor) => setters.has(ancestor));
  if (!owner) {
    return [
      paragraph(
        say`${code(name)} — class variable looked up in ${named(base)} and its ancestors. No code that was read sets it there.`,
      ),
      ...list(
        strong("Set out of reach"),
        [...setters].map(([holder, site]) => say`${named(holder)}${at(site)}`),
        5,
      ),
      ...incompleteness(chainGapsOf(base)),
    ];
  }
  const sharers = [...new Set(descendantsOf(owner).map((each) => attachedNamespace(each) ?? each))].filter(
    (each) => each !== owner,
  );
  return [
    paragraph(say`${code(name)} — class variable owned by ${named(owner)}${at(setters.get(owner))}`),
    paragraph(
      sharers.length > 0
        ? say`${strong("One value, shared with")} ${namedSeries(sharers, MOST_SHARERS)}`
        : say`Nothing else shares it: ${code(owner.label)} has no ${owner.kind === "module" ? "host" : "subclass"}.`,
    ),
  ];
}
