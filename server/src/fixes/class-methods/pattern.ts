import type { Fix } from "../../evidence/finding";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import type { Body } from "../editing/body";
import { editsFor } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { belowMixins } from "../editing/modules";
import { classMethodsOf } from "./group";
import { newTarget } from "./target";
import { needsOfHosts, wireClassMethods } from "./wiring";

/** Gives a module that has none an empty `ClassMethods`, and the hook that hands it to each host. */
export function insertPattern(program: Program, module: Namespace, home: Body): Fix[] {
  const opening =
    classMethodsOf(module) || /^(Class|Instance)Methods$/.test(module.simpleName ?? "")
      ? undefined
      : newTarget(program, module, home);
  const near = { file: home.file, node: home.owner };
  // A hook that is there already may fire before this body has run.
  const [first] = module.declarations;
  if (
    !opening ||
    (first?.node !== home.owner &&
      module.hosts.length > 0 &&
      ["included", "extended", "prepended"].some((hook) => module.singleton.methods.has(hook)))
  )
    return [];
  const needs = needsOfHosts(module).filter((need) => need.kind === "hook" && need.mixing.mixin === module);
  const { steps } = wireClassMethods(program, module, [], needs, near);
  return makeFix("Insert the `ClassMethods` pattern", true, editsFor([...steps, belowMixins(home, opening.wrap([]))]));
}
