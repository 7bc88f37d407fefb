import { linkSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { fixAll, inseparableParts } from "../../src/engine/fix-all";
import { insert } from "../../src/fixes/editing/edits";
import { rewriteFiles } from "../../src/workspace/rewrite-files";
import { engineFor, outliner, ROOT } from "../support/project";
import { scratch } from "../workspace/project";

describe("fixAll", () => {
  /** Fixes a file that draws one finding, whatever it holds. */
  function planWith(fixes) {
    const engine = engineFor("a = 1");
    const draft = {
      get program() {
        return engine.program;
      },
      findings: (path) => [
        {
          rule: "some-rule",
          severity: "error",
          message: "",
          at: { file: engine.file(path), start: 0, end: 1 },
          fixes: () => fixes(engine.file(path)),
        },
      ],
      outline: (text) => outliner.outline(text),
      setFile: (...args) => engine.setFile(...args),
    };
    return fixAll(draft, { paths: [`${ROOT}/main.rb`], unsafe: false, mayEdit: () => true });
  }
  const inserting = (file, text, safe = true) => ({ title: "", safe, edits: [insert(file, 0, text)] });

  it("does not repeat a fix that leaves its finding", () => {
    expect(planWith((file) => [inserting(file, "b\n")]).rewrites).toMatchObject([{ after: "b\na = 1\n" }]);
  });

  it("drops a fix that leaves a syntax error, or that throws", () => {
    expect(planWith((file) => [inserting(file, "b(]\n")])).toMatchObject({
      rewrites: [],
      notices: [{ message: expect.stringContaining("syntax error") }],
    });
    expect(
      planWith(() => {
        throw new Error("no");
      }),
    ).toMatchObject({ rewrites: [], notices: [{ message: expect.stringContaining("some-rule") }] });
  });

  it("does not fall back on a lesser fix because it is safe", () => {
    expect(planWith((file) => [inserting(file, "b\n", false), inserting(file, "c\n")]).rewrites).toEqual([]);
  });

  it("keeps together the files that a chain of fixes connects", () => {
    const plan = {
      fixes: [{ paths: ["a", "b"] }, { paths: ["d"] }, { paths: ["c", "b"] }],
      rewrites: [..."abcd"].map((path) => ({ path })),
    };
    expect(inseparableParts(plan).map(({ rewrites }) => rewrites.map(({ path }) => path).join(""))).toEqual([
      "abc",
      "d",
    ]);
  });
});

describe("rewriteFiles", () => {
  const rewriting = (root) =>
    rewriteFiles(["a.rb", "b.rb"].map((name) => ({ path: `${root}/${name}`, before: "old", after: "new" }))).map(
      ({ message }) => message.replace(`${root}/`, ""),
    );
  const contents = (root) =>
    readdirSync(root)
      .sort()
      .map((name) => readFileSync(`${root}/${name}`, "utf8"));

  it("writes no file if one has changed since it was read", () => {
    const root = scratch({ "a.rb": "old", "b.rb": "edited" });
    expect(rewriting(root)).toEqual([
      "a.rb was left alone: its fix also needs a file that was left alone.",
      "b.rb was left alone: it has changed since it was read.",
    ]);
    expect(contents(root)).toEqual(["old", "edited"]);
  });

  it("does not bring back a file that is gone, nor part two hard links", () => {
    const root = scratch({ "a.rb": "old" });
    expect(rewriting(root)[1]).toBe("b.rb was left alone: no such file or directory.");
    linkSync(`${root}/a.rb`, `${root}/b.rb`);
    expect(rewriting(root)[0]).toContain("hard link");
    expect(contents(root)).toEqual(["old", "old"]);
  });
});
