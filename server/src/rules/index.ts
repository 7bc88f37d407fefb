import { attrOutsideSingleton } from "./attr-outside-singleton";
import type { Rule } from "./rule";
import { sharedClassVariable } from "./shared-class-variable";
import { singletonMethodNotMixedIn } from "./singleton-method-not-mixed-in";

/** Every rule, in the order of the documentation. */
export const RULES: readonly Rule[] = [
  // Class variables
  sharedClassVariable,

  // Class side and instance side
  singletonMethodNotMixedIn,
  attrOutsideSingleton,

  // Class-level state

  // Hooks and concerns

  // Order
];

/** The rules that explain failing calls, the most specific first. One cause gives one finding. */
export const CALL_RULES: readonly Rule[] = [
  singletonMethodNotMixedIn,
  attrOutsideSingleton,
];
