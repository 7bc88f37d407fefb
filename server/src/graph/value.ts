import type { BlockNode } from "../syntax/nodes";
import type { Site } from "../syntax/source-file";
import type { Frame } from "./context";
import { readFields, writeField } from "./journal/fields";
import { now } from "./journal/recording";
import { newTable, Table } from "./journal/table";
import type { Namespace } from "./namespace";

// Whatever Ruby code can change in place is a class here, so that the journal sees each read and write.

/** An object that is no class or module: the result of `X.new`, or `main`. */
export class Instance {
  readonly type = "instance";
  readonly born = now;
  readonly ivars: Map<string, Value> = new Table(now);
  storedSingleton: Namespace | undefined = undefined;

  constructor(
    readonly instanceOf: Namespace,
    public storedTracked: boolean,
  ) {}

  get singletonIfAny(): Namespace | undefined {
    readFields(this);
    return this.storedSingleton;
  }

  set singletonIfAny(singleton: Namespace | undefined) {
    writeField(this, "storedSingleton", singleton);
  }

  /** False once code that we did not replay may have changed its variables. */
  get tracked(): boolean {
    readFields(this);
    return this.storedTracked;
  }

  set tracked(tracked: boolean) {
    writeField(this, "storedTracked", tracked);
  }
}

export class TextValue {
  readonly born = now;

  constructor(
    readonly type: "string" | "symbol",
    public storedText: string,
  ) {}

  /** `HOLE` stands for each interpolated part that we do not know. */
  get text(): string {
    readFields(this);
    return this.storedText;
  }

  set text(text: string) {
    writeField(this, "storedText", text);
  }
}

/** An array or hash is `open` once it may hold more, or other things, than we know of. */
export class ArrayValue {
  readonly type = "array";
  readonly born = now;

  constructor(
    public storedItems: readonly Value[],
    public storedOpen: boolean,
  ) {}

  get items(): readonly Value[] {
    readFields(this);
    return this.storedItems;
  }

  set items(items: readonly Value[]) {
    writeField(this, "storedItems", items);
  }

  get open(): boolean {
    readFields(this);
    return this.storedOpen;
  }

  set open(open: boolean) {
    writeField(this, "storedOpen", open);
  }
}

export type HashEntry = readonly [key: Value, value: Value];

export class HashValue {
  readonly type = "hash";
  readonly born = now;

  /**
   * @param entries By `keyOf` the key.
   * @param fallback What `Hash.new` was given for missing keys.
   */
  constructor(
    readonly entries: Map<unknown, HashEntry>,
    public storedOpen: boolean,
    readonly fallback: Value | undefined,
  ) {}

  get open(): boolean {
    readFields(this);
    return this.storedOpen;
  }

  set open(open: boolean) {
    writeField(this, "storedOpen", open);
  }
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
  return new TextValue("string", text);
}

export function symbol(text: string): TextValue {
  return new TextValue("symbol", text);
}

export function number(value: number): Value {
  return { type: "number", value };
}

export function array(items: readonly Value[], open = false): ArrayValue {
  return new ArrayValue(items, open);
}

export function hashOf(entries?: Iterable<readonly [unknown, HashEntry]>, open = false, fallback?: Value): HashValue {
  return new HashValue(newTable(entries), open, fallback);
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
