import { literalName, type Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { type Edits, insert } from "./edits";
import { lineEndOf, startsLine } from "./layout";
import { isBareCall } from "./modules";

const RAILS_FOLDER = /\/app\/(models|controllers|helpers|jobs|mailers|channels|views|services)\//;
const HEADER_COMMENT = /^#!|^#.*\b(?:(?:en)?coding|frozen[_-]string[_-]literal|typed)\s*[:=]/i;

/** The features that load all of ActiveSupport's macros. */
export const LOADS_ACTIVE_SUPPORT = ["rails", "rails/all", "active_support/all", "active_support/rails"];

function requiredFeature(node: Node): string | undefined {
  return node.kind === "call" && isBareCall(node, "require", "require_relative")
    ? literalName(node.args[0])
    : undefined;
}

/** The first line of the comments just above a statement, but for those that must open the file. */
function lineAbove(file: SourceFile, statement: Node): number {
  const isOwnComment = (text: string): boolean => /^\s*#/.test(text) && !HEADER_COMMENT.test(text);
  let { line } = file.lines.position(statement.start);
  while (line > 0 && isOwnComment(file.lines.content(line - 1))) line--;
  return line;
}

/** Requires a part of ActiveSupport at the top of a file, unless Rails or one of `suppliers` has loaded it there. */
export function requireActiveSupport(file: SourceFile, feature: string, suppliers: readonly string[]): Edits {
  const statements = file.unit(0).body;
  const enough = [feature, ...suppliers, ...LOADS_ACTIVE_SUPPORT];
  if (RAILS_FOLDER.test(file.path) || statements.some((node) => enough.includes(requiredFeature(node) ?? "")))
    return [];
  const [first] = statements;
  if (!first || !startsLine(file, first.start)) return undefined;
  const quote = file.text.split("'").length > file.text.split('"').length ? "'" : '"';
  const lineEnd = lineEndOf(file);
  const text = `require ${quote}${feature}${quote}${lineEnd}`;
  // Its parts need the gem's main file first.
  const main = statements.find((node) => requiredFeature(node) === "active_support");
  if (main) return [insert(file, file.lines.start(file.lines.position(main.end).line + 1), text)];
  return [insert(file, file.lines.start(lineAbove(file, first)), requiredFeature(first) ? text : text + lineEnd)];
}
