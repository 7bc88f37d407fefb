import { lookupInherited } from "../../graph/constant-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Value } from "../../graph/value";
import type { Program } from "../../semantics/program";

/** The methods that ActiveSupport::Concern gives a module, beside `included`. */
export const CONCERN_METHODS = ["append_features", "prepend_features", "prepended", "class_methods"];

/** Whether a part of a module's singleton chain may have one of the Concern's methods; with `orHook`, `included` too. */
export function mayAnswerAsConcern({ origin, methods }: Namespace, orHook: boolean): boolean {
  if (origin === "unresolved" || (orHook && methods.has("included"))) return true;
  return CONCERN_METHODS.some((name) => methods.has(name));
}

/** A Concern extends its host with any `ClassMethods` that it can see, an inherited one too. */
export function visibleClassMethods({ graph }: Program, module: Namespace): Value | undefined {
  return lookupInherited(module, "ClassMethods", graph.object, (each, name) => each.constants.get(name)?.value);
}
