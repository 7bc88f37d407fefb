import { diffLines } from "diff";
import { fixAll } from "../engine/fix-all";
import type { Fix, TextEdit } from "../evidence/finding";
import type { SourceFile } from "../syntax/source-file";
import type { Workspace } from "../workspace/workspace";
import type { Reporter } from "./reporter";

/** Edits of the lines that differ, so that the cursor and the marks on the others stay where they are. */
function editsBetween(file: SourceFile, text: string): TextEdit[] {
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { added, removed, value } of diffLines(file.text, text)) {
    const end = added ? offset : offset + value.length;
    const previous = (added || removed) && edits.at(-1)?.end === offset ? edits.pop() : undefined;
    if (added || removed)
      edits.push({ file, start: previous?.start ?? offset, end, text: (previous?.text ?? "") + (added ? value : "") });
    offset = end;
  }
  return edits;
}

/** What `check --fix` would do for one file, as one fix. */
export function fixAllIn(workspace: Workspace, { path }: SourceFile, reporter: Reporter): Fix[] {
  const { rewrites, notices } = fixAll(workspace.draft(), {
    paths: [path],
    unsafe: false,
    mayEdit: (each) => !workspace.isExcluded(each),
    hurry: true,
  });
  for (const notice of notices) reporter.notice(notice);
  const edits = rewrites.flatMap((rewrite) => {
    const file = workspace.file(rewrite.path);
    return file ? editsBetween(file, rewrite.after) : [];
  });
  return edits.length > 0 ? [{ title: "Apply all safe Mixin Lens fixes", safe: true, edits }] : [];
}
