import type { Finding, Fix, TextEdit } from "../evidence/finding";
import type { SourceFile } from "../syntax/source-file";
import { UNNEEDED_SUPPRESSION } from "./suppressions-hints";
import { type Directive, parseDirectives } from "./suppressions-parse";

/** Ruby and Sorbet heed these only at the very top of a file. */
const HEADER_LINE =
  /^#!|^#.*\b(?:(?:en)?coding|frozen[_-]string[_-]literal|warn_indent|shareable_constant_value|typed)\s*[:=]/i;

/** Whether a comment on a line of its own can go before a line: not inside a heredoc or a string, nor after a `\`. */
function takesCommentAbove(file: SourceFile, line: number): boolean {
  const offset = file.lines.start(line);
  return (
    !file.outline.verbatim.some(({ start, end }) => start <= offset && offset < end) &&
    !(line > 0 && file.lines.content(line - 1).endsWith("\\"))
  );
}

/** Adds the rule to a comment that is there, or else makes one. */
function addRule(
  file: SourceFile,
  rule: string,
  existing: Directive | undefined,
  line: number,
  comment: string,
): TextEdit {
  const last = existing?.rules.at(-1);
  if (last) return { file, start: last.end, end: last.end, text: `, ${rule}` };
  const offset = file.lines.start(line);
  return { file, start: offset, end: offset, text: `${comment} ${rule}${/\r\n?|\n/.exec(file.text)?.[0] ?? "\n"}` };
}

/** The quick fixes that silence a finding: on its line, where a comment can stand there, and in its file. */
export function suppressionFixes(
  { rule, at: { file, start } }: Pick<Finding, "rule" | "at">,
  ruleIds: readonly string[],
): Fix[] {
  if (rule === UNNEEDED_SUPPRESSION.id) return [];
  const directives = parseDirectives(file, ruleIds);
  const { line } = file.lines.position(start);
  const forLine = directives.find((each) =>
    each.verb.text === "disable-next-line"
      ? each.line === line - 1
      : each.verb.text === "disable" && each.trailing && each.line === line,
  );
  const forFile = directives.find((each) => each.verb.text === "disable-file");
  let top = 0;
  while (top < line && HEADER_LINE.test(file.lines.content(top))) top++;
  const indentation = /^[ \t]*/.exec(file.lines.content(line))?.[0] ?? "";
  const onLine = {
    title: `Suppress \`${rule}\` on this line`,
    safe: true,
    edits: [addRule(file, rule, forLine, line, `${indentation}# mixin-lens:disable-next-line`)],
  };
  const inFile = {
    title: `Suppress \`${rule}\` in this file`,
    safe: true,
    edits: [addRule(file, rule, forFile, top, "# mixin-lens:disable-file")],
  };
  return takesCommentAbove(file, line) ? [onLine, inFile] : [inFile];
}
