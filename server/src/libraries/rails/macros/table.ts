import type { MacroCall } from "../../../graph/trace";
import { ASSOCIATIONS } from "./associations";
import { ATTRIBUTES } from "./attributes";
import { ENUMS } from "./enums";
import { CALLBACK, HANDLERS } from "./handlers";
import type { Macro } from "./macro";

const MACROS: ReadonlyMap<string, Macro> = new Map(
  [ASSOCIATIONS, ATTRIBUTES, ENUMS, HANDLERS]
    .flatMap((macros) => Object.entries(macros))
    .flatMap(([names, macro]) => names.split(/\s+/).map((name) => [name, macro] as const)),
);

const WITH_OPTIONS: Macro = { callsOptions: ["if", "unless"] };

/** One of Rails' public macros. */
export function macroNamed(name: string): Macro | undefined {
  return MACROS.get(name);
}

/** The macro of a call in `Trace.macroCalls`. One that the table lacks was made by `define_model_callbacks`. */
export function macroOf({ name }: MacroCall): Macro {
  return MACROS.get(name) ?? (name === "with_options" ? WITH_OPTIONS : CALLBACK);
}
