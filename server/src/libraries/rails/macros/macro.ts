import type { Namespace } from "../../../graph/namespace";
import { NIL, TRUE, truthOf, type Value } from "../../../graph/value";
import { type Call, option } from "../../../loader/call";
import { nameFrom } from "../../../loader/methods";
import type { Inflections } from "../inflections";

/** A call of a macro on a class, with the spelling of its application at hand. */
export interface MacroUse extends Call<Namespace> {
  readonly inflections: Inflections;
}

/**
 * Where Rails puts a method that it makes: in the class, in its singleton class, or in one of the modules that it
 * includes for the purpose, so that the class and its concerns can override the method and call `super`.
 */
export type Home = "instance" | "class" | GeneratedModule;
export type GeneratedModule = "attributes" | "associations" | "enums" | "stores" | "passwords" | "validations";

/** Some methods that a macro makes. */
export interface Made {
  readonly home: Home;
  readonly names: readonly string[];
  /** Set for the many that come with each attribute, such as `title_was`. */
  readonly accessory?: boolean;
}

/**
 * The `self` that Rails gives to a block or lambda: an instance of the class that calls the macro, that class, a relation of
 * it, or a relation of the associated class.
 */
export type BlockSelf = "instance" | "class" | "relation" | "associated";

/** What one of Rails' public macros does. Which classes have it is in `names.json`. */
export interface Macro {
  readonly makes?: (use: MacroUse) => readonly Made[];
  /** Whether the symbols among its positional arguments name instance methods that Rails calls: all, or those after an event's. */
  readonly callsArguments?: true | "after-event";
  /** The options whose symbols name such methods, and whose lambdas run on an instance. */
  readonly callsOptions?: readonly string[];
  /** The options whose symbols do so too, but whose lambdas keep their `self`. */
  readonly namingOptions?: readonly string[];
  /** The options for which one symbol names such a method, and a list holds values, as for `in:`. */
  readonly valueOptions?: readonly string[];
  /** Set if the lambdas of all its options run on an instance. */
  readonly evaluatesOptions?: boolean;
  /** For its block, and for the lambdas among its positional arguments. */
  readonly self?: BlockSelf;
}

/** Macros by name. One key may list several names, separated by white space. */
export type Macros = Readonly<Record<string, Macro>>;

/** The first argument as a name. What is not known of it is a hole. */
export function firstName({ args }: Call): string {
  return nameFrom(args[0]);
}

/** Whether an option is given and not false. */
export function isOn(call: Pick<Call, "args">, name: string): boolean {
  return truthOf(option(call, name) ?? NIL) !== false;
}

/** Whether an option that is on by default is turned off. */
export function isOff(call: Call, name: string): boolean {
  return truthOf(option(call, name) ?? TRUE) === false;
}

/** A name with what the options `prefix:` and `suffix:` add. `true` stands for the name of the attribute. */
export function withAffixes(name: string, attribute: string, prefix: Value = NIL, suffix: Value = NIL): string {
  const part = (affix: Value): string[] => {
    if (truthOf(affix) === false) return [];
    return [affix.type === "boolean" ? attribute : nameFrom(affix)];
  };
  return [...part(prefix), name, ...part(suffix)].join("_");
}

/** Fills each `%` in a list of names. */
export function spell(patterns: string, name: string): string[] {
  return patterns.split(/\s+/).map((pattern) => pattern.replace("%", () => name));
}
