import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { makeFix } from "../editing/edits";
import { homeOf } from "../editing/modules";
import { insertAtStart } from "../editing/statements";
import { redirectCall } from "./calls";

/** For an accessor that a mixin gives to instances, and that is used on the host class, whose singleton class is `lookup`. */
export function mixinAccessorFixes(program: Program, { site, owner, body, cause }: Method, lookup: Namespace): Fix[] {
  if (site?.node.kind !== "call" || body.kind !== "attribute" || site.node.receiver) return [];
  const { file, node } = site;
  if (cause?.kind === "hook") {
    const [base] = file.unit(file.nodesAt(node.start).unit).parameters;
    return base?.role === "required"
      ? makeFix(
          `Define it on \`${base.name}.singleton_class\``,
          false,
          redirectCall({ file, node }, `${base.name}.singleton_class`),
        )
      : [];
  }
  const classMethods = owner.constants.get("ClassMethods")?.value;
  const home =
    classMethods?.type === "namespace" && classMethods.hosts.length > 0 ? homeOf(classMethods, site) : undefined;
  const name = body.variable.slice(1);
  const taken = [name, `${name}=`].some((each) => findMethod(lookup, each) !== undefined);
  // Instances keep their accessor, and a value of their own.
  const readByInstances = program
    .callsNamed(name)
    .some(({ receivers }) => !receivers || receivers.classes.includes(owner));
  return home && !taken
    ? makeFix(
        `Define \`${name}\` in \`ClassMethods\` too`,
        !readByInstances,
        insertAtStart(home, [`${node.name} :${name}`]),
      )
    : [];
}
