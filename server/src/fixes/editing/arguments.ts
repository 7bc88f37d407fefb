import type { TextEdit } from "../../evidence/finding";
import type { CallNode, Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { replace } from "./edits";
import { hasLineBreak, scanTrivia } from "./layout";

/** Takes some arguments, but not all, out of a call, each with one comma. The comments of those that stay are kept. */
export function removeArguments({ file, node: { args } }: Site<CallNode>, unwanted: readonly Node[]): TextEdit[] {
  const lastKept = args.findLastIndex((argument) => !unwanted.includes(argument));
  return args.flatMap((argument, index) => {
    if (!unwanted.includes(argument)) return [];
    if (index < lastKept)
      return replace(file, { start: argument.start, end: args[index + 1]?.start ?? argument.end }, "");
    const gap = { start: args[index - 1]?.end ?? argument.start, end: argument.start };
    const [comment] =
      index === lastKept + 1 && hasLineBreak(file, gap)
        ? scanTrivia(file, file.text.indexOf(",", gap.start) + 1).comments
        : [];
    return replace(
      file,
      { start: gap.start, end: argument.end },
      comment
        ? ` ${file.slice(comment)}${/^[ \t]*[\r\n#]/.test(file.text.slice(argument.end)) ? "" : file.text.slice(comment.end, argument.start)}`
        : "",
    );
  });
}
