import { attrOutsideSingleton } from "./attr-outside-singleton";
import { classIvarNotInherited } from "./class-ivar-not-inherited";
import { classOfClass } from "./class-of-class";
import { constantInMixinBlock } from "./constant-in-mixin-block";
import { duplicateIncludedBlock } from "./duplicate-included-block";
import { hookMissingSuper } from "./hook-missing-super";
import { hookNeverFires } from "./hook-never-fires";
import { hookOnIntermediateModule } from "./hook-on-intermediate-module";
import { ineffectivePrivate } from "./ineffective-private";
import { inheritedClassVariable } from "./inherited-class-variable";
import { initializeSkipsMixin } from "./initialize-skips-mixin";
import { ivarWrongSelf } from "./ivar-wrong-self";
import { localBehindScopeGate } from "./local-behind-scope-gate";
import { localShadowsWriter } from "./local-shadows-writer";
import { mixinNotAModule } from "./mixin-not-a-module";
import { overtakenClassVariable } from "./overtaken-class-variable";
import { prependAliasRecursion } from "./prepend-alias-recursion";
import type { Rule } from "./rule";
import { shadowedMixinMethod } from "./shadowed-mixin-method";
import { sharedClassVariable } from "./shared-class-variable";
import { sharedMutableDefault } from "./shared-mutable-default";
import { singletonMethodNotMixedIn } from "./singleton-method-not-mixed-in";
import { unreachableClassVariable } from "./unreachable-class-variable";
import { unwiredMixinModule } from "./unwired-mixin-module";
import { wrongMixinVerb } from "./wrong-mixin-verb";
import { wrongSideCall } from "./wrong-side-call";

/** Every rule, in the order of the documentation. */
export const RULES: readonly Rule[] = [
  // Class variables
  sharedClassVariable,
  inheritedClassVariable,
  overtakenClassVariable,
  unreachableClassVariable,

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
  ivarWrongSelf,
  classIvarNotInherited,
  sharedMutableDefault,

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
