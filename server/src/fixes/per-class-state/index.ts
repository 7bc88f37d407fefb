import type { Fix } from "../../evidence/finding";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import type { Reference } from "../../semantics/state/class-variable-references";
import { classAttributeFix } from "./class-attribute";
import { classLevelFix } from "./class-level";
import { deliberateSharingFix } from "./deliberate-sharing";
import { moduleAccessorFix } from "./module-accessor";
import { planFor } from "./plan";

/** The ways to turn a module's `@@x` into state that each host and each subclass has for itself, and second, the one that keeps a single value. None is safe: code may rely on the sharing. */
export function perClassStateFixes(
  program: Program,
  name: string,
  module: Namespace,
  references: readonly Reference[],
): Fix[] {
  const plan = planFor(program, name, module, references);
  const perClass = plan
    ? [...classLevelFix(program, plan), ...classAttributeFix(program, plan)]
    : moduleAccessorFix(program, name, module, references);
  return perClass.toSpliced(1, 0, ...deliberateSharingFix(program, name, module, references));
}
