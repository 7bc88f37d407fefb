import { classIvarNotInherited } from "./class-state/class-ivar-not-inherited";
import { ivarWrongSelf } from "./class-state/ivar-wrong-self";
import { sharedMutableDefault } from "./class-state/shared-mutable-default";
import { inheritedClassVariable } from "./class-variables/inherited-class-variable";
import { overtakenClassVariable } from "./class-variables/overtaken-class-variable";
import { sharedClassVariable } from "./class-variables/shared-class-variable";
import { unreachableClassVariable } from "./class-variables/unreachable-class-variable";
import { mixinIvarCollision } from "./collisions/mixin-ivar-collision";
import { mixinMethodCollision } from "./collisions/mixin-method-collision";
import { overridesModuleMethod } from "./collisions/overrides-module-method";
import { toplevelLeak } from "./collisions/toplevel-leak";
import { constantInMixinBlock } from "./hooks/constant-in-mixin-block";
import { duplicateIncludedBlock } from "./hooks/duplicate-included-block";
import { hookMissingSuper } from "./hooks/hook-missing-super";
import { hookNeverFires } from "./hooks/hook-never-fires";
import { hookOnIntermediateModule } from "./hooks/hook-on-intermediate-module";
import { unwiredMixinModule } from "./hooks/unwired-mixin-module";
import { hostConstantNotVisible } from "./needs/host-constant-not-visible";
import { missingHostMethod } from "./needs/missing-host-method";
import { moduleFunctionPrivateCopy } from "./needs/module-function-private-copy";
import { superWithoutTarget } from "./needs/super-without-target";
import { hookRunsTooEarly } from "./order/hook-runs-too-early";
import { hookRunsTwice } from "./order/hook-runs-twice";
import { initializeSkipsMixin } from "./order/initialize-skips-mixin";
import { prependAliasRecursion } from "./order/prepend-alias-recursion";
import { shadowedMixinMethod } from "./order/shadowed-mixin-method";
import type { Rule } from "./rule";
import { attrOutsideSingleton } from "./sides/attr-outside-singleton";
import { classOfClass } from "./sides/class-of-class";
import { ineffectivePrivate } from "./sides/ineffective-private";
import { localBehindScopeGate } from "./sides/local-behind-scope-gate";
import { localShadowsWriter } from "./sides/local-shadows-writer";
import { mixinNotAModule } from "./sides/mixin-not-a-module";
import { singletonMethodNotMixedIn } from "./sides/singleton-method-not-mixed-in";
import { wrongMixinVerb } from "./sides/wrong-mixin-verb";
import { wrongSideCall } from "./sides/wrong-side-call";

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
  hookRunsTooEarly,
  hookRunsTwice,

  // Collisions
  mixinMethodCollision,
  mixinIvarCollision,
  toplevelLeak,
  overridesModuleMethod,

  // What a mixin needs
  missingHostMethod,
  hostConstantNotVisible,
  superWithoutTarget,
  moduleFunctionPrivateCopy,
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
  missingHostMethod,
];
