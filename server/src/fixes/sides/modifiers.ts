import type { Site } from "../../syntax/source-file";
import { enclosingStatement } from "../editing/body";
import type { Step } from "../editing/changes";
import { insert } from "../editing/edits";
import { endWithTrailers, indentationAt, lineEndOf, startsLine } from "../editing/layout";

/** Puts a line such as `module_function :x` right below the statement that holds a definition, with no blank line between them. */
export function lineBelow(site: Site, text: string): Step {
  const { file } = site;
  const around = enclosingStatement(site);
  if (!around) return undefined;
  const { body, statement } = around;
  const end = endWithTrailers(file, statement.end);
  const lineEnd = file.lines.end(file.lines.position(end).line);
  if (!startsLine(file, statement.start) || file.text.slice(end, lineEnd).trim() !== "")
    return { body, kind: "after", statement, code: [text] };
  return insert(file, lineEnd, lineEndOf(file) + indentationAt(file, statement.start) + text);
}
