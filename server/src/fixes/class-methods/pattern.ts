import type { Fix } from "../../evidence/finding";
import type { Namespace } from "../../graph/namespace";
import { HOOK_NAMES } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Body } from "../editing/body";
import { editsFor } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { belowMixins } from "../editing/modules";
import { placeAtStart } from "../editing/moves";
import { proofOf } from "../safety/proof";
import { classMethodsOf } from "./group";
import { needsOfHosts } from "./needs";
import { newTarget } from "./target";
import { wireClassMethods } from "./wiring";

/** Gives a module that has none an empty `ClassMethods`, and the hook that hands it to each host. */
export function insertPattern(program: Program, module: Namespace, home: Body): Fix[] {
  if (classMethodsOf(module) || /^(Class|Instance)Methods$/.test(module.simpleName ?? "")) return [];
  const opening = newTarget(program, module, home);
  // A hook that is there already may fire before this body has run.
  const hasHook = Object.values(HOOK_NAMES).some((hook) => module.singleton.methods.has(hook));
  const isReopened = module.declarations[0]?.node !== home.owner;
  if (!opening || (hasHook && isReopened && module.hosts.length > 0)) return [];
  const needs = needsOfHosts(module).filter((need) => need.kind === "hook" && need.mixing.mixin === module);
  const near = { file: home.file, node: home.owner };
  const { steps, effects } = wireClassMethods(program, { module, methods: [], needs, near, at: placeAtStart(home) });
  return makeFix(
    "Insert the `ClassMethods` pattern",
    proofOf(program, ...effects),
    editsFor([...steps, belowMixins(home, opening.wrap([]))]),
  );
}
