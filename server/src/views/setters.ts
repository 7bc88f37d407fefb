import { hasAncestor } from "../graph/ancestors";
import type { Method } from "../graph/method";
import { canBeSameObject, type Selves, selvesIn } from "../semantics/code/selves";
import type { VariableUse } from "../semantics/code/uses";
import type { Program } from "../semantics/program";
import type { Site } from "../syntax/source-file";

/** A place that gives an `@x` its value. */
export interface Setter {
  readonly site: Site;
  /** The method that does, or none for a class body or a block in one. */
  readonly method: Method | undefined;
}

function isAssignment({ access }: VariableUse): boolean {
  return access === "write" || access === "default" || access === "update";
}

/** The assignments and attribute writers that set an `@x` of some objects. Those that the objects inherit come first. */
export function settersOfVariable(program: Program, name: string, selves: Selves): Setter[] {
  const assignments = program
    .variablesNamed(name)
    .filter((use) => isAssignment(use) && use.holders && canBeSameObject(selves, use.holders))
    .map(({ file, node, region }) => ({ site: { file, node }, method: region.methods[0] }));
  const writers = program.graph.methodsNamed(`${name.slice(1)}=`).flatMap((method) => {
    const isWriter = method.body.kind === "attribute" && canBeSameObject(selves, selvesIn([method.owner], false));
    return isWriter && method.site ? [{ site: method.site, method }] : [];
  });
  const isInherited = ({ method }: Setter): boolean =>
    !method || selves.classes.some((each) => hasAncestor(each, method.owner));
  return [...assignments, ...writers].sort((a, b) => Number(isInherited(b)) - Number(isInherited(a)));
}
