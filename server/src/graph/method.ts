import type { DefNode } from "../syntax/nodes";
import type { Site } from "../syntax/source-file";
import type { Cause, Scope } from "./context";
import type { Namespace } from "./namespace";
import type { Closure, Value } from "./value";

export type Visibility = "public" | "protected" | "private";

export type MethodBody =
  /** `definee` is where a `def` nested in it would go. */
  | {
      readonly kind: "def";
      readonly site: Site<DefNode>;
      readonly scope: Scope;
      readonly definee: Namespace | undefined;
    }
  /** From `define_method`. */
  | { readonly kind: "block"; readonly closure: Closure }
  /** From `attr_*`; `variable` has its `@`. */
  | { readonly kind: "attribute"; readonly variable: string; readonly writes: boolean }
  /** From `mattr_*` or `cattr_*`, which keep `variable` (with its `@@`) in `holder`. */
  | { readonly kind: "class-variable"; readonly variable: string; readonly writes: boolean; readonly holder: Namespace }
  /** From `class_attribute`. `values` has an entry for each class that assigned its own. */
  | {
      readonly kind: "class-attribute";
      readonly attribute: string;
      readonly writes: boolean;
      readonly values: Map<Namespace, Value>;
    }
  /** From `alias`; `original` is what the name meant at that moment, if we know. */
  | { readonly kind: "alias"; readonly originalName: string; readonly original: Method | undefined }
  /** `private :x` for an inherited `x`: it sets the visibility, and the ancestors' method runs. */
  | { readonly kind: "inherited" }
  /** From `undef`: lookups stop here. */
  | { readonly kind: "undefined" }
  /**
   * Made by a library's macro (`delegate`, `has_many`, `Struct.new` ...), or from a block that we cannot see. An `accessory`
   * is one of the many that come with each attribute, such as `title_was`.
   */
  | { readonly kind: "generated"; readonly macro: string; readonly accessory?: boolean }
  /** Part of Ruby itself, or of a library that we model without its source. */
  | { readonly kind: "builtin" };

export interface Method {
  readonly name: string;
  readonly owner: Namespace;
  visibility: Visibility;
  readonly body: MethodBody;
  /** The `def`, or the call that defined it. Built-in methods have none. */
  readonly site: Site | undefined;
  readonly cause: Cause | undefined;
  /** False if it was defined under a condition that we could not decide. */
  readonly certain: boolean;
  /** When it was defined, on the same clock as `Mixing.time`. */
  readonly time: number;
  /** The definition in the same owner that this one overwrote. */
  readonly replaced: Method | undefined;
}

/** Methods that Ruby calls by itself when a module is mixed in or a class is inherited from. */
export const MIXIN_HOOKS: ReadonlySet<string> = new Set([
  "included",
  "extended",
  "prepended",
  "inherited",
  "append_features",
  "extend_object",
  "prepend_features",
]);

/** Every method that Ruby calls by itself on a class or module. */
export const HOOKS: ReadonlySet<string> = new Set([
  ...MIXIN_HOOKS,
  "method_added",
  "method_removed",
  "method_undefined",
  "singleton_method_added",
  "singleton_method_removed",
  "singleton_method_undefined",
  "const_missing",
  "const_added",
  "method_missing",
  "respond_to_missing?",
]);

/** The definition that really runs, behind any aliases. */
export function originalOf(method: Method): Method {
  return method.body.kind === "alias" && method.body.original ? originalOf(method.body.original) : method;
}

/** `Order#total` or `Order.rate`, as Ruby's documentation writes it. */
export function methodLabel(method: Method): string {
  const { owner, name } = method;
  return owner.attached?.type === "namespace" ? `${owner.attached.label}.${name}` : `${owner.label}#${name}`;
}
