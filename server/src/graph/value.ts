import type { BlockNode } from "../syntax/nodes";
import type { Site } from "../syntax/source-file";
import type { Frame } from "./context";
import type { Namespace } from "./namespace";

/** An object that is no class or module: the result of `X.new`, or `main`. */
export interface Instance {
  readonly type: "instance";
  readonly instanceOf: Namespace;
  singletonIfAny: Namespace | undefined;
  readonly ivars: Map<string, Value>;
  /** False once code that we did not replay may have changed its variables. */
  tracked: boolean;
}

export interface TextValue {
  readonly type: "string" | "symbol";
  /** `HOLE` stands for each interpolated part that we do not know. */
  text: string;
}

/** An array or hash is `open` once it may hold more, or other things, than we know of. */
export interface ArrayValue {
  readonly type: "array";
  items: Value[];
  open: boolean;
}

export interface HashValue {
  readonly type: "hash";
  /** By `keyOf` the key. */
  readonly entries: Map<unknown, readonly [key: Value, value: Value]>;
  open: boolean;
  /** What `Hash.new` was given for missing keys. */
  readonly fallback?: Value;
}

export interface Closure {
  readonly type: "closure";
  readonly site: Site<BlockNode>;
  readonly frame: Frame;
}

/** `likely` is our guess at its truth, as for `defined?(X)` when no file that we see defines X. */
export interface UnknownValue {
  readonly type: "unknown";
  readonly likely?: boolean;
}

/** What the loader knows of a Ruby object. */
export type Value =
  | Namespace
  | Instance
  | TextValue
  | ArrayValue
  | HashValue
  | Closure
  | UnknownValue
  | { readonly type: "nil" }
  | { readonly type: "boolean"; readonly value: boolean }
  | { readonly type: "number"; readonly value: number }
  | { readonly type: "regexp"; readonly source: string };

/** A valid piece of an identifier, so that a string with holes can still be parsed as Ruby. */
export const HOLE = "__hole__";

export const UNKNOWN: Value = { type: "unknown" };
export const LIKELY: Value = { type: "unknown", likely: true };
export const UNLIKELY: Value = { type: "unknown", likely: false };
export const NIL: Value = { type: "nil" };
export const TRUE: Value = { type: "boolean", value: true };
export const FALSE: Value = { type: "boolean", value: false };

export function boolean(value: boolean | undefined): Value {
  return value === undefined ? UNKNOWN : value ? TRUE : FALSE;
}

export function string(text: string): TextValue {
  return { type: "string", text };
}

export function symbol(text: string): TextValue {
  return { type: "symbol", text };
}

export function number(value: number): Value {
  return { type: "number", value };
}

export function array(items: Value[], open = false): ArrayValue {
  return { type: "array", items, open };
}

export function truthOf(value: Value): boolean | undefined {
  if (value.type === "unknown") return undefined;
  return value.type === "boolean" ? value.value : value.type !== "nil";
}

/** The text of a string or symbol, holes and all. */
export function textOf(value: Value | undefined): string | undefined {
  return value?.type === "string" || value?.type === "symbol" ? value.text : undefined;
}

/** The text of a string or symbol that we know in full. */
export function exactText(value: Value | undefined): string | undefined {
  const text = textOf(value);
  return text?.includes(HOLE) ? undefined : text;
}

/** Something that is `===` for values that are `eql?` in Ruby; undefined if we cannot tell. */
export function keyOf(value: Value): unknown {
  switch (value.type) {
    case "string":
    case "symbol":
      return value.text.includes(HOLE) ? undefined : `${value.type}:${value.text}`;
    case "number":
    case "boolean":
      return value.value;
    case "nil":
      return null;
    case "namespace":
    case "instance":
    case "closure":
      return value;
    case "array":
    case "hash":
    case "regexp":
    case "unknown":
      return undefined;
  }
}
