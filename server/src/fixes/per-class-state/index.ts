import type { Fix } from "../../analysis/finding";
import type { Program } from "../../analysis/program";
import type { Touch } from "../../analysis/state/class-variable-changes";
import type { Namespace } from "../../graph/namespace";
import { classAttributeFix } from "./class-attribute";
import { classLevelFix } from "./class-level";
import { moduleAccessorFix } from "./module-accessor";
import { planFor } from "./plan";

/** The ways to turn a module's `@@x` into state that each host and each subclass has for itself. None is safe: code may rely on the sharing. */
export function perClassStateFixes(
  program: Program,
  name: string,
  module: Namespace,
  touches: readonly Touch[],
): Fix[] {
  const plan = planFor(program, name, module, touches);
  return plan
    ? [...classLevelFix(program, plan), ...classAttributeFix(program, plan)]
    : moduleAccessorFix(program, name, module, touches);
}
