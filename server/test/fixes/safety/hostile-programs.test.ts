import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { splitFiles } from "../../support/project";
import { checkSafeFixes } from "../../support/safe-fixes";

const [, ...sections] = readFileSync(new URL("hostile-programs.txt", import.meta.url), "utf8").split(/^=== /m);
const programs = sections.map((section) => /^(.*): (fix|leave)\n([^]*)$/.exec(section).slice(1));

test.each(programs)("%s: %s", async (_, action, text) => {
  const files = splitFiles(text);
  const { isFound, isFixed } = await checkSafeFixes(files);
  expect({ isFound, isFixed }).toEqual({ isFound: true, isFixed: action === "fix" });
  const withCrLf = Object.entries(files).map(([path, each]) => [path, each.replaceAll("\n", "\r\n")]);
  if (isFixed) expect((await checkSafeFixes(Object.fromEntries(withCrLf))).isFixed).toBe(true);
});
