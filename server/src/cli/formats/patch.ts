import { FILE_HEADERS_ONLY, formatPatch, OMIT_HEADERS, structuredPatch } from "diff";
import picocolors from "picocolors";
import type { Rewrite } from "../../engine/fix-all";
import { isTerminal, plain, wantsColour } from "../terminal";
import { shownPath } from "../working-directory";

const CONTEXT_LINES = 3;

export interface FilePatch extends Rewrite {
  readonly bytes: { readonly before: Buffer; readonly after: Buffer };
}

function header(path: string): string {
  const [oldFileName, newFileName] = ["a", "b"].map((side) => `${side}/${shownPath(path)}`);
  // A tab tells `patch` where a name with spaces ends.
  return formatPatch(
    { oldFileName, newFileName, oldHeader: undefined, newHeader: undefined, hunks: [] },
    FILE_HEADERS_ONLY,
  ).replace(/^(?:---|\+\+\+) [^"].* .*$/gm, "$&\t");
}

function hunks(before: string, after: string): string {
  return formatPatch(
    structuredPatch("", "", before, after, undefined, undefined, { context: CONTEXT_LINES }),
    OMIT_HEADERS,
  );
}

export function patchText(patches: readonly FilePatch[]): string {
  return patches.map(({ path, before, after }) => header(path) + hunks(before, after)).join("");
}

/** For a pipe, a patch of the files' own bytes, which `git apply` takes whatever their encoding. For a terminal, text that is safe to show. */
export function formatPatches(patches: readonly FilePatch[]): string | Buffer {
  if (!isTerminal(process.stdout)) {
    return Buffer.concat(
      patches.flatMap(({ path, bytes }) => [
        Buffer.from(header(path)),
        Buffer.from(hunks(bytes.before.toString("latin1"), bytes.after.toString("latin1")), "latin1"),
      ]),
    );
  }
  const colours = picocolors.createColors(wantsColour(process.stdout));
  const paints: Readonly<Record<string, (text: string) => string>> = {
    "+": colours.green,
    "-": colours.red,
    "@": colours.cyan,
  };
  return patchText(patches)
    .split(/\r?\n/)
    .map((line) => (paints[line[0] ?? ""] ?? String)(line.split("\t").map(plain).join("\t")))
    .join("\n");
}
