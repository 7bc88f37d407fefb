import { literalName, type Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { type Edits, insert } from "./edits";
import { lineEndOf, startsLine } from "./layout";
import { isBareCall } from "./modules";

const RAILS_FOLDER = /\/app\/(models|controllers|helpers|jobs|mailers|channels|views|services)\//;
const HEADER_COMMENT = /^#!|^#.*\b(?:(?:en)?coding|frozen[_-]string[_-]literal|typed)\s*[:=]/i;

/** The features that load all of ActiveSupport's macros. */
export const LOADS_ACTIVE_SUPPORT = ["rails", "rails/all", "active_support/all", "active_support/rails"];

/** Requires a part of ActiveSupport above a file's first statement, unless Rails or one of `suppliers` has loaded it there. */
export function requireActiveSupport(file: SourceFile, feature: string, suppliers: readonly string[]): Edits {
  const statements = file.unit(0).body;
  const isRequire = (node: Node): boolean => isBareCall(node, "require", "require_relative");
  const enough = [feature, ...suppliers, ...LOADS_ACTIVE_SUPPORT];
  if (
    RAILS_FOLDER.test(file.path) ||
    statements.some(
      (node) => node.kind === "call" && isRequire(node) && enough.includes(literalName(node.args[0]) ?? ""),
    )
  )
    return [];
  const [first] = statements;
  if (!first || !startsLine(file, first.start)) return undefined;
  const quote = file.text.split("'").length > file.text.split('"').length ? "'" : '"';
  const lineEnd = lineEndOf(file);
  let { line } = file.lines.position(first.start);
  while (line > 0 && /^\s*#/.test(file.lines.content(line - 1)) && !HEADER_COMMENT.test(file.lines.content(line - 1)))
    line--;
  return [
    insert(
      file,
      file.lines.start(line),
      `require ${quote}${feature}${quote}${lineEnd}${isRequire(first) ? "" : lineEnd}`,
    ),
  ];
}
