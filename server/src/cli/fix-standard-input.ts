import { fixAll } from "../engine/fix-all";
import { reasonOf } from "../workspace/disk";
import { encodeLike } from "../workspace/encoding";
import { leftAloneNotice } from "../workspace/rewrite-files";
import type { Workspace } from "../workspace/workspace";
import type { FixFlags, FixOutcome } from "./fix-project";
import type { NoticeLog } from "./notice-log";
import type { StandardInput } from "./standard-input";

/** Fixes the text on standard input, and writes no file. `bytes` are that text as it is to be. */
export function fixStandardInput(
  workspace: Workspace,
  input: StandardInput,
  { unsafeFixes = false, diff }: FixFlags,
  log: NoticeLog,
): FixOutcome & { readonly bytes: Buffer } {
  const { path } = input;
  const mayEdit = (other: string): boolean => {
    if (other !== path) log.add(leftAloneNotice(other, "only the text on standard input is fixed"));
    return other === path;
  };
  const { fixes, rewrites, notices } = fixAll(workspace.draft(), { paths: [path], unsafe: unsafeFixes, mayEdit });
  for (const notice of notices) log.add(notice);
  const unchanged = { fixes: [], patches: diff ? [] : undefined, bytes: input.bytes };
  const [rewrite] = rewrites;
  if (!rewrite) return unchanged;
  try {
    const bytes = encodeLike(input.bytes, rewrite.after);
    if (diff) return { fixes, patches: [{ ...rewrite, bytes: { before: input.bytes, after: bytes } }], bytes };
    workspace.changeBuffer(path, rewrite.after);
    return { fixes, patches: undefined, bytes };
  } catch (error) {
    log.add(leftAloneNotice(path, reasonOf(error)));
    return unchanged;
  }
}
