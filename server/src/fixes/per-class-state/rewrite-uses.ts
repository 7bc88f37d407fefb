import type { TextEdit } from "../../evidence/finding";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { enclosing } from "../../semantics/state/surroundings";
import type { Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { enclosingStatement } from "../editing/body";
import type { Step } from "../editing/changes";
import { type Code, liftCode } from "../editing/code";
import { commentsIn } from "../editing/comments";
import { insert, replace } from "../editing/edits";
import { namedParameter } from "../editing/hooks";
import { commentsOf } from "../editing/moves";
import type { Plan, Use } from "./plan";

/** Puts other code in the place of the `@@x`. `"#@@x"` interpolates a variable, but a call needs braces. */
export function replaceVariable({ file, node }: Site, text: string): TextEdit {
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
  { file, unit, statement }: VariableUse,
  wrap: (host: string) => readonly [before: string, after: string],
): Step[] {
  const [parameter] = file.unit(unit).parameters;
  if (parameter?.role !== "required" || statement?.kind !== "assign") return [undefined];
  const { host, renames } = namedParameter({ file, node: file.unit(unit) }, parameter);
  const [before, after] = wrap(host);
  return [
    ...renames,
    replace(file, { start: statement.start, end: statement.value.start }, before),
    insert(file, statement.end, after),
  ];
}

/** Takes out an assignment, and a hook that held nothing else. `keeps` tells which bodies get new code. */
export function removingAssignment(use: VariableUse, keeps: (owner: Node) => boolean = () => false): Step {
  const place = enclosingStatement(use);
  if (!place) return undefined;
  const { owner, statements } = place.body;
  const isEmptied = statements.length === 1 && owner.kind !== "class" && owner.kind !== "module" && !keeps(owner);
  const target = isEmptied ? enclosingStatement({ file: use.file, node: owner }) : place;
  // The hook's own comments would be lost with it.
  const hasComments =
    target && commentsOf(target.body, target.statement).length > commentsOf(place.body, place.statement).length;
  return { ...(target && !hasComments ? target : place), kind: "remove" };
}

export function removeInitialisers({ initialisers }: Plan, keeps: (owner: Node) => boolean): Step[] {
  return initialisers.map((use) => removingAssignment(use, keeps));
}

/** The comments on the first assignments, which move with the value. */
export function initialComments({ initialisers }: Plan): string[] {
  return initialisers.flatMap((use) => {
    const place = enclosingStatement(use);
    const value = use.statement?.kind === "assign" ? use.statement.value : use.node;
    const inValue = commentsIn(use.file, value).map((comment) => use.file.slice(comment).trimEnd());
    return place ? commentsOf(place.body, place.statement).filter((comment) => !inValue.includes(comment)) : [];
  });
}

const LOOSE_KINDS: readonly Node["kind"][] = ["if", "and", "or", "not", "case", "begin", "assign"];

/** The brackets that an expression needs as an operand: `1, 2` and `fetch :a` bind loosely. */
function bracketsFor({ file, node }: Site): readonly [string, string] {
  const text = file.slice(node);
  if (node.kind === "array" && !/^[[%]/.test(text)) return ["[", "]"];
  const isCommand = node.kind === "call" && node.args.length > 0 && /\w$/.test(node.name) && !/[)}]$/.test(text);
  return isCommand || LOOSE_KINDS.includes(node.kind) ? ["(", ")"] : ["", ""];
}

/** `before`, then an expression that may have several lines, then `after`. */
export function aroundValue(before: string, { file, node }: Site, after = ""): Code {
  const [open, close] = bracketsFor({ file, node });
  return liftCode(file, node, [
    replace(file, { start: node.start, end: node.start }, before + open),
    replace(file, { start: node.end, end: node.end }, close + after),
  ]);
}
