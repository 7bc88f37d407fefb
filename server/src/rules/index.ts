import { attrOutsideSingleton } from "./attr-outside-singleton";
import { classOfClass } from "./class-of-class";
import { constantInMixinBlock } from "./constant-in-mixin-block";
import { duplicateIncludedBlock } from "./duplicate-included-block";
import { hookMissingSuper } from "./hook-missing-super";
import { hookNeverFires } from "./hook-never-fires";
import { hookOnIntermediateModule } from "./hook-on-intermediate-module";
import { ineffectivePrivate } from "./ineffective-private";
import { initializeSkipsMixin } from "./initialize-skips-mixin";
import { localBehindScopeGate } from "./local-behind-scope-gate";
import { localShadowsWriter } from "./local-shadows-writer";
import { mixinNotAModule } from "./mixin-not-a-module";
import { prependAliasRecursion } from "./prepend-alias-recursion";
import type { Rule } from "./rule";
import { shadowedMixinMethod } from "./shadowed-mixin-method";
import { sharedClassVariable } from "./shared-class-variable";
import { singletonMethodNotMixedIn } from "./singleton-method-not-mixed-in";
import { unwiredMixinModule } from "./unwired-mixin-module";
import { wrongMixinVerb } from "./wrong-mixin-verb";
import { wrongSideCall } from "./wrong-side-call";

/** Every rule, in the order of the documentation. */
export const RULES: readonly Rule[] = [
  // Class variables
  sharedClassVariable,

  // Class side and instance side
  singletonMethodNotMixedIn,
  attrOutsideSingleton,
  wrongMixinVerb,
  wrongSideCall,
  mixinNotAModule,
  localShadowsWriter,
  ineffectivePrivate,
  classOfClass,
  localBehindScopeGate,

  // Class-level state

  // Hooks and concerns
  hookNeverFires,
  unwiredMixinModule,
  hookOnIntermediateModule,
  hookMissingSuper,
  duplicateIncludedBlock,
  constantInMixinBlock,

  // Order
  shadowedMixinMethod,
  prependAliasRecursion,
  initializeSkipsMixin,
];

/** The rules that explain failing calls, the most specific first. One cause gives one finding. */
export const CALL_RULES: readonly Rule[] = [
  hookNeverFires,
  hookOnIntermediateModule,
  unwiredMixinModule,
  singletonMethodNotMixedIn,
  attrOutsideSingleton,
  wrongMixinVerb,
  wrongSideCall,
];
