import {
  array,
  boolean,
  exactText,
  HOLE,
  LIKELY,
  NIL,
  number,
  string,
  symbol,
  TextValue,
  UNKNOWN,
  UNLIKELY,
  type Value,
} from "../../graph/value";
import { interpolate } from "../evaluate";
import { camelize, underscore } from "../inflections";
import type { Builtin, Builtins } from "./builtin";
import { compare } from "./comparisons";
import { constantAt } from "./constant-reflection";

/** A regular expression that we run must mean the same in JavaScript, and must not be able to backtrack for long. */
const SIMPLE_PATTERN = /^\/((?:[\w :@=|^$-]|\\[Az?!.:/]|\[[\w?!=@:]+\])*)\/(i?)$/;

function patternOf(value: Value | undefined): RegExp | string | undefined {
  if (value?.type !== "regexp") return exactText(value);
  const [, source, flags] = SIMPLE_PATTERN.exec(value.source) ?? [];
  return source === undefined
    ? undefined
    : new RegExp(source.replaceAll("\\A", "^").replaceAll("\\z", "$"), `${flags}g`);
}

/** Wraps the model of a method that needs the whole text of its receiver. */
function exact(
  model: (text: string, args: readonly Value[], name: string) => Value | string | undefined,
): Builtin<TextValue> {
  return (_, { receiver, args, name, block }) => {
    const result = receiver.text.includes(HOLE) || block ? undefined : model(receiver.text, args, name);
    return typeof result === "string" ? new TextValue(receiver.type, result) : result;
  };
}

function withText(model: (text: string, other: string, name: string) => Value | string): Builtin<TextValue> {
  return exact((text, args, name) => {
    const other = exactText(args[0]);
    return other === undefined || args.length > 1 ? undefined : model(text, other, name);
  });
}

export const TEXTS: Builtins<TextValue> = {
  "to_s to_str name id2name dup clone +@ -@ strip_heredoc": (_, { receiver }) => string(receiver.text),
  "to_sym intern": (_, { receiver }) => symbol(receiver.text),
  to_proc: (_, { receiver }) => receiver,
  inspect: (_, { receiver }) =>
    string(receiver.type === "symbol" ? `:"${receiver.text}"` : JSON.stringify(receiver.text)),
  "+": (_, { receiver, args: [other = UNKNOWN] }) => string(interpolate(receiver) + interpolate(other)),
  "<< concat": (loader, { receiver, args }) => {
    receiver.text = interpolate(receiver) + (loader.run.certain ? args.map(interpolate).join("") : HOLE);
    return receiver;
  },
  "gsub! sub! chomp! chop! strip! tr! delete! downcase! upcase! replace prepend insert slice! clear []=": (
    _,
    { receiver },
  ) => {
    receiver.text = HOLE;
    return UNKNOWN;
  },
  downcase: exact((text) => text.toLowerCase()),
  upcase: exact((text) => text.toUpperCase()),
  capitalize: exact((text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase()),
  strip: exact((text) => text.trim()),
  underscore: exact(underscore),
  camelize: exact((text, args) => (args.length === 0 ? camelize(text) : undefined)),
  demodulize: exact((text) => text.slice(text.lastIndexOf(":") + 1)),
  "constantize safe_constantize": (loader, { receiver, site }) =>
    receiver.text.includes(HOLE) ? undefined : constantAt(loader, loader.graph.object, receiver.text, site),
  "empty?": exact((text) => boolean(text === "")),
  "size length": exact((text) => number(text.length)),
  "start_with?": withText((text, other) => boolean(text.startsWith(other))),
  "end_with?": withText((text, other) => boolean(text.endsWith(other))),
  "include?": withText((text, other) => boolean(text.includes(other))),
  delete_prefix: withText((text, other) => (text.startsWith(other) ? text.slice(other.length) : text)),
  "delete_suffix chomp": withText((text, other) =>
    other && text.endsWith(other) ? text.slice(0, -other.length) : text,
  ),
  "< <= > >=": withText((text, other, name) => compare(name, text < other ? -1 : Number(text > other))),
  split: withText((text, other) => (other === " " ? UNKNOWN : array(text.split(other).map(string)))),
  "=~ match? match": exact((text, [value]) => {
    const pattern = patternOf(value);
    return pattern instanceof RegExp ? (pattern.test(text) ? LIKELY : NIL) : undefined;
  }),
  "sub gsub": exact((text, [value, substitute], name) => {
    const pattern = patternOf(value);
    const replacement = exactText(substitute);
    if (pattern === undefined || replacement === undefined || replacement.includes("\\")) return undefined;
    if (name === "gsub") return text.replaceAll(pattern, () => replacement);
    return text.replace(
      pattern instanceof RegExp ? new RegExp(pattern.source, pattern.flags.replace("g", "")) : pattern,
      () => replacement,
    );
  }),
  "blank?": (_, { receiver }) => (receiver.text.includes(HOLE) ? UNLIKELY : boolean(receiver.text.trim() === "")),
};
