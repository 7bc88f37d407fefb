import type { TextEdit } from "../../evidence/finding";
import type { Program } from "../../semantics/program";
import { enclosing } from "../../semantics/state/surroundings";
import type { Site } from "../../syntax/source-file";
import { enclosingStatement, extentOf } from "../editing/body";
import type { Step } from "../editing/changes";
import { type Code, liftCode } from "../editing/code";
import { replace } from "../editing/edits";
import type { Plan, Use } from "./plan";

/** Puts other code in the place of the `@@x`. `"#@@x"` interpolates a variable, but a call needs braces. */
export function replaceVariable({ file, node }: Use, text: string): TextEdit {
  return replace(file, node, file.text[node.start - 1] === "#" && !text.startsWith("@") ? `{${text}}` : text);
}

/** Turns a read, a `defined?` or a lazy `@@x ||= []` into `text`. */
export function rewriteRead(program: Program, use: Use, text: string): Step {
  const { file, statement } = use;
  const around = enclosing(program, use);
  if (use.access === "test") return replace(file, around.find(({ kind }) => kind === "defined") ?? use.node, text);
  if (!use.initialises || !statement) return replaceVariable(use, text);
  const place = enclosingStatement(use);
  if (place?.statement === statement && place.body.statements.at(-1) !== statement)
    return { body: place.body, kind: "remove", statement };
  const [, outer] = around;
  return replace(
    file,
    outer?.kind === "sequence" && outer.items.length === 1 && file.text[outer.start] === "(" ? outer : statement,
    text,
  );
}

/** In a hook, `@@x = value` becomes `before value after`. `host` is the hook's parameter. */
export function rewriteInHook(
  { file, unit, statement }: Use,
  wrap: (host: string) => readonly [before: string, after: string],
): Step[] {
  const [parameter] = file.unit(unit).parameters;
  if (parameter?.role !== "required" || statement?.kind !== "assign") return [undefined];
  const [before, after] = wrap(parameter.name);
  return [
    replace(file, { start: statement.start, end: statement.value.start }, before),
    replace(file, { start: statement.end, end: statement.end }, after),
  ];
}

/** Takes out the first assignments, and a hook that held nothing else. `keeps` tells which bodies get new code. */
export function removeInitialisers({ initialisers }: Plan, keeps: (owner: Site["node"]) => boolean): Step[] {
  return initialisers.map((use) => {
    const place = enclosingStatement(use);
    const owner = place?.body.owner;
    const emptied =
      place?.body.statements.length === 1 && owner && (owner.kind === "def" || owner.kind === "block") && !keeps(owner);
    const target = emptied ? enclosingStatement({ file: use.file, node: owner }) : place;
    return target && { body: target.body, kind: "remove", statement: target.statement };
  });
}

/** The comments on the first assignments, which move with the value. */
export function initialComments({ initialisers }: Plan): string[] {
  return initialisers.flatMap((use) => {
    const place = enclosingStatement(use);
    const extent = place && extentOf(place.body, place.statement);
    const text = extent
      ? `${use.file.text.slice(extent.start, place.statement.start)}\n${use.file.text.slice(place.statement.end, extent.end)}`
      : "";
    return text.match(/#[^\r\n]*/g) ?? [];
  });
}

/** `before`, then an expression that may have several lines, then `after`. */
export function aroundValue(before: string, { file, node }: Site, after = ""): Code {
  const loose =
    ["if", "and", "or", "not", "case", "begin", "assign"].includes(node.kind) ||
    (node.kind === "array" && !/^[[%]/.test(file.slice(node))) ||
    (node.kind === "call" && node.args.length > 0 && /\w$/.test(node.name) && !/[)}]$/.test(file.slice(node)));
  const [open, close] = !loose ? ["", ""] : node.kind === "array" ? ["[", "]"] : ["(", ")"];
  return liftCode(file, node, [
    replace(file, { start: node.start, end: node.start }, before + open),
    replace(file, { start: node.end, end: node.end }, close + after),
  ]);
}
