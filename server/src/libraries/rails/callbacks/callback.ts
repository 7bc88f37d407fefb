import type { MacroCall } from "../../../graph/trace";
import type { Value } from "../../../graph/value";
import type { CallbackSettings } from "./settings";

export type CallbackKind = "before" | "around" | "after";

export const CONDITION_OPTIONS = ["on", "except_on", "only", "except", "if", "unless"] as const;

/** One option that limits when a callback runs. */
export interface Condition {
  readonly option: (typeof CONDITION_OPTIONS)[number];
  readonly values: readonly Value[];
  /** The conditional skip that added it: `skip_before_action :x, only: :show` leaves `except: :show`. */
  readonly skip?: MacroCall;
}

export interface Callback {
  /** Rails' name for its chain, but `action` for a controller's `process_action`. */
  readonly event: string;
  readonly kind: CallbackKind;
  /** The method that it calls, if it was given as a symbol. */
  readonly name?: string;
  /** Otherwise the block, lambda or object that was given. */
  readonly filter?: Value;
  /** For one that a macro adds on its own, what it does: "destroys comments". */
  readonly purpose?: string;
  /** For one that nearly every association adds, the association. */
  readonly routineFor?: string;
  readonly conditions: readonly Condition[];
  /** The call that added it. */
  readonly call: MacroCall;
}

/** What a macro does to a chain of callbacks. */
export type ChainChange =
  | { readonly does: "append" | "prepend" | "append-once"; readonly callback: Callback }
  /** `callback` is the pattern to look for, with the conditions of the skip. */
  | { readonly does: "skip"; readonly callback: Callback }
  | { readonly does: "reset"; readonly event: string; readonly call: MacroCall };

/** What the meaning of a macro's call depends on. */
export interface Circumstances {
  readonly settings: CallbackSettings;
  /** The macro calls of the class and its superclasses, oldest first. */
  readonly calls: readonly MacroCall[];
}

/** Reads one macro's call. */
export type CallbackMacro = (call: MacroCall, circumstances: Circumstances) => ChainChange[];

/** A callback that a macro adds on its own. */
export function implied(call: MacroCall, kind: CallbackKind, event: string, purpose: string): Callback {
  return { event, kind, purpose, conditions: [], call };
}
