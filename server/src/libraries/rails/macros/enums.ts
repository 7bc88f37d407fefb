import { HOLE, UNKNOWN, type Value } from "../../../graph/value";
import { type Call, option } from "../../../loader/call";
import { nameFrom } from "../../../loader/methods";
import { namesIn } from "../../../loader/builtins/definitions";
import { attributeMethods } from "./attributes";
import { isOff, type Macros, type MacroUse, type Made, spell, withAffixes } from "./macro";

const OPTIONS = /^_?(prefix|suffix|scopes|default|instance_methods|validate)$/;

/** One enum: its attribute, and the labels of its values. */
interface Enumeration {
  readonly attribute: string;
  readonly labels: readonly string[];
}

function labelsOf(values: Value): string[] {
  if (values.type !== "hash") return namesIn([values]);
  const labels = [...values.entries.values()].map(([label]) => nameFrom(label));
  return values.open ? [...labels, HOLE] : labels;
}

/** `enum :status, [:open]` and `enum :status, open: 0` since Rails 7; `enum status: [:open]` up to 7.2. */
function enumerationsOf({ args: [first = UNKNOWN, second = UNKNOWN] }: Call): Enumeration[] {
  if (first.type !== "hash") return [{ attribute: nameFrom(first), labels: labelsOf(second) }];
  return [...first.entries.values()]
    .map(([key, values]) => ({ attribute: nameFrom(key), labels: labelsOf(values) }))
    .filter(({ attribute }) => !(attribute.startsWith("_") && OPTIONS.test(attribute)));
}

function enumMethods(use: MacroUse, { attribute, labels }: Enumeration): Made[] {
  // Options follow the values, or else stand among the attributes with `_` in front.
  const marker = use.args[0]?.type === "hash" ? "_" : "";
  const options = marker || use.args.length > 2 ? use : { ...use, args: [] };
  // A label such as "in progress" gets a second set of methods, whose names can be written in a call.
  const spellings = new Set(labels.flatMap((label) => [label, label.replace(/[^\w\P{ASCII}]+/gu, "_")]));
  const names = [...spellings].map((label) =>
    withAffixes(label, attribute, option(options, `${marker}prefix`), option(options, `${marker}suffix`)),
  );
  const unlessOff = (name: string, patterns: string): string[] =>
    isOff(options, marker + name) ? [] : names.flatMap((each) => spell(patterns, each));
  return [
    ...attributeMethods(attribute),
    { home: "class", names: [use.inflections.plural(attribute), ...unlessOff("scopes", "% not_%")] },
    { home: "enums", names: unlessOff("instance_methods", "%? %!") },
  ];
}

export const ENUMS: Macros = {
  enum: { makes: (use) => enumerationsOf(use).flatMap((enumeration) => enumMethods(use, enumeration)) },
};
