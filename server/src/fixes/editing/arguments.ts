import type { TextEdit } from "../../evidence/finding";
import type { CallNode, Node, Span } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { commentsIn } from "./comments";
import { replace } from "./edits";
import { hasLineBreak, indentationAt, lineEndOf, startsLine } from "./layout";

/** The comments after an argument, on its own line, and those on the lines just above it. */
export function commentsOnArgument({ file, node: { args } }: Site<CallNode>, argument: Node): string[] {
  const index = args.indexOf(argument);
  const lineOf = (offset: number): number => file.lines.position(offset).line;
  const previous = args[index - 1];
  const above = commentsIn(file, { start: previous?.end ?? argument.start, end: argument.start });
  const hasOwnLine = args.every((each) => each === argument || lineOf(each.start) !== lineOf(argument.start));
  const after = hasOwnLine ? commentsIn(file, { start: argument.end, end: file.lines.end(lineOf(argument.end)) }) : [];
  return [...above.filter(({ start }) => startsLine(file, start)), ...after].map((span) => file.slice(span).trimEnd());
}

/** Takes some arguments, but not all, out of a call, each with one comma and with its `commentsOnArgument`. */
export function removeArguments(site: Site<CallNode>, unwanted: readonly Node[]): TextEdit[] {
  const { file, node } = site;
  const kept = node.args.filter((argument) => !unwanted.includes(argument));
  const [first, last, lastKept] = [node.args[0], node.args.at(-1), kept.at(-1)];
  if (!first || !last || !lastKept || unwanted.length === 0) return [];
  const dropped = unwanted.flatMap((argument) => commentsOnArgument(site, argument));
  const stays = (comment: Span): boolean => !dropped.includes(file.slice(comment).trimEnd());

  // Each argument that stays keeps what leads up to the next one that stays: a comma, comments and a line break.
  const separator = (argument: Node, next: Node): string => {
    const own = file.text.slice(argument.end, node.args[node.args.indexOf(argument) + 1]?.start);
    const gap = { start: argument.end, end: next.start };
    if (!hasLineBreak(file, gap) || gap.end === argument.end + own.length) return own;
    const lineBreak =
      lineEndOf(file) +
      (startsLine(file, next.start)
        ? indentationAt(file, next.start)
        : " ".repeat(file.lines.position(first.start).character));
    const comments = commentsIn(file, gap).filter(stays);
    const padding = /^,([ \t]*)#/.exec(own)?.[1] ?? " ";
    const written = comments.map((each) => (startsLine(file, each.start) ? lineBreak : padding) + file.slice(each));
    return `,${written.join("")}${lineBreak}`;
  };
  const list = kept.map((argument, index) => {
    const next = kept[index + 1];
    return file.slice(argument) + (next ? separator(argument, next) : "");
  });

  const lineEnd = file.lines.end(file.lines.position(last.end).line);
  const [trailer] = commentsIn(file, { start: last.end, end: lineEnd }).filter((comment) => !stays(comment));
  const before = commentsIn(file, { start: first.start, end: (kept[0] ?? first).start }).filter(stays);
  const after = [...before, ...commentsIn(file, { start: lastKept.end, end: last.start }).filter(stays)];
  // The comments of the last argument that stays go after whatever closes the call.
  const closer = file.text.slice(last.end, trailer?.start ?? lineEnd).trimEnd();
  if (!trailer && after.length === 0) return [replace(file, { start: first.start, end: last.end }, list.join(""))];
  const text = list.join("") + closer + after.map((comment) => ` ${file.slice(comment)}`).join("");
  return [replace(file, { start: first.start, end: lineEnd }, text)];
}
