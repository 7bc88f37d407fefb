import { attrOutsideSingleton } from "./attr-outside-singleton";
import { classOfClass } from "./class-of-class";
import { ineffectivePrivate } from "./ineffective-private";
import { localBehindScopeGate } from "./local-behind-scope-gate";
import { localShadowsWriter } from "./local-shadows-writer";
import { mixinNotAModule } from "./mixin-not-a-module";
import type { Rule } from "./rule";
import { sharedClassVariable } from "./shared-class-variable";
import { singletonMethodNotMixedIn } from "./singleton-method-not-mixed-in";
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

  // Order
];

/** The rules that explain failing calls, the most specific first. One cause gives one finding. */
export const CALL_RULES: readonly Rule[] = [
  singletonMethodNotMixedIn,
  attrOutsideSingleton,
  wrongMixinVerb,
  wrongSideCall,
];
