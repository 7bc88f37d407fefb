import { renameSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CALL, createWorkspace, HOST, indexed, MIXIN, PITFALL, RULE, scratch, writeFiles } from "./project";

const SPLIT = { "lib/billing.rb": MIXIN, "lib/order.rb": HOST + CALL };
const BOTH = ["lib/billing.rb:2 hint", "lib/order.rb:4 error"];
const MENDED = `${HOST}def Order.rate = Billing.rate\n${CALL}`;

describe("a buffer", () => {
  test("wins over the disk until it is closed", async () => {
    const { workspace, root, findings, change } = await indexed(SPLIT);
    workspace.openBuffer(`${root}/lib/order.rb`, MENDED);
    await change({ "lib/order.rb": `\n${HOST}${CALL}` });
    expect(findings()).toEqual([]);
    workspace.closeBuffer(`${root}/lib/order.rb`);
    expect(findings()).toEqual(["lib/billing.rb:2 hint", "lib/order.rb:5 error"]);
  });

  test("wins if it is opened while the index is made", async () => {
    const root = scratch(SPLIT);
    const { workspace, findings } = await createWorkspace(root, {
      onProgress: () => workspace.openBuffer(`${root}/lib/order.rb`, MENDED),
    });
    const indexing = workspace.index();
    expect(workspace.settled).toBe(false);
    await indexing;
    expect([workspace.settled, findings()]).toEqual([true, []]);
  });

  test("gives way to the disk if it is closed while the index is made", async () => {
    const root = scratch(SPLIT);
    const { workspace, findings } = await createWorkspace(root);
    workspace.openBuffer(`${root}/lib/order.rb`, MENDED);
    const indexing = workspace.index();
    workspace.closeBuffer(`${root}/lib/order.rb`);
    await indexing;
    expect(findings()).toEqual(BOTH);
  });

  test("needs no file, and outlives its file", async () => {
    const { workspace, root, findings, files, change } = await indexed({ "billing.rb": MIXIN });
    workspace.openBuffer("untitled:Untitled-1", HOST + CALL);
    workspace.openBuffer(`${root}/billing.rb`, MIXIN);
    await change({ "billing.rb": null });
    expect(findings()).toEqual(["billing.rb:2 hint", "untitled:Untitled-1:4 error"]);
    for (const path of ["untitled:Untitled-1", `${root}/billing.rb`]) workspace.closeBuffer(path);
    expect(files()).toEqual([]);
  });

  test("in vendor gets no findings, but can be looked at", async () => {
    const { workspace, root, findings } = await indexed({ "vendor/a.rb": "" });
    workspace.openBuffer(`${root}/vendor/a.rb`, PITFALL);
    expect([findings(), workspace.file(`${root}/vendor/a.rb`)?.text]).toEqual([[], PITFALL]);
  });

  test("past a limit costs a notice until it is back within it", async () => {
    const { workspace, root, findings, notices } = await indexed({ "a.rb": PITFALL });
    workspace.openBuffer(`${root}/a.rb`, `${"[".repeat(2000)}${"]".repeat(2000)}`);
    expect([findings(), notices]).toEqual([[], [expect.stringContaining("a.rb was skipped")]]);
    workspace.changeBuffer(`${root}/a.rb`, PITFALL);
    expect(findings()).toContain("a.rb:7 error");
  });
});

describe("refresh", () => {
  test("follows a folder that is renamed, then deleted", async () => {
    const { workspace, root, findings, files, change } = await indexed(SPLIT);
    renameSync(`${root}/lib`, `${root}/src`);
    await workspace.refresh([`${root}/lib`, `${root}/src`]);
    expect(findings()).toEqual(["src/billing.rb:2 hint", "src/order.rb:4 error"]);
    await change({ src: null });
    expect(files()).toEqual([]);
  });

  test("follows .gitignore, a shebang and the config file, and raises the revision", async () => {
    const { workspace, findings, files, change } = await indexed({ ...SPLIT, run: "#!/bin/sh\n" });
    await change({ "lib/.gitignore": "order.rb", run: "#!/usr/bin/ruby\n" });
    expect(files()).toEqual(["lib/billing.rb", "run"]);
    await change({ "lib/.gitignore": null });
    for (const config of [".mixin-lens.yml", "lib/.mixin-lens.yml"]) {
      const { revision } = workspace.engine;
      await change({ [config]: `rules:\n  ${RULE}: off` });
      expect([findings(), workspace.engine.revision > revision]).toEqual([[], true]);
      await change({ [config]: null });
      expect(findings()).toEqual(BOTH);
    }
  });

  test("keeps the graph for files that do not matter or did not change", async () => {
    const { workspace, root } = await indexed(SPLIT);
    const { program } = workspace.engine;
    const noise = { "log/test.log": "", "tmp/a.rb": "", ".git/index": "", "lib/notes.txt": "" };
    writeFiles(root, noise);
    void workspace.refresh(Object.keys(noise).map((name) => `${root}/${name}`));
    expect(workspace.settled).toBe(true);
    await workspace.refresh([`${root}/lib/order.rb`, `${root}/lib`, root]);
    expect(workspace.engine.program).toBe(program);
  });

  test("a file that vanishes between the search and the reading costs a notice", async () => {
    const root = scratch({ "a.rb": "x".repeat(5_000_000), "b.rb": "", "c.rb": "" });
    const { workspace, files, notices } = await createWorkspace(root, {
      onProgress: () => rmSync(`${root}/b.rb`, { force: true }),
    });
    await workspace.index();
    expect([files(), notices[1]]).toEqual([["c.rb"], "b.rb was skipped: no such file or directory."]);
  });

  test("takes a branch switch of thousands of files, told in overlapping calls", async () => {
    const branch = (from: number, body: string) =>
      Object.fromEntries(
        Array.from({ length: 2000 }, (_, i) => [
          `m${(from + i) % 20}/c${from + i}.rb`,
          `class C${from + i}\n${body}\nend\n`,
        ]),
      );
    const [before, after] = [
      branch(0, ""),
      { ...branch(1000, "  # long enough for the workers to start\n".repeat(8)), "a.rb": PITFALL },
    ];
    const { workspace, root, files, findings, notices } = await indexed(before);
    for (const name of Object.keys(before)) rmSync(`${root}/${name}`);
    const deleted = workspace.refresh(Object.keys(before).map((name) => `${root}/${name}`));
    await Promise.resolve();
    writeFiles(root, after);
    await Promise.all([deleted, ...Object.keys(after).map((name) => workspace.refresh([`${root}/${name}`]))]);
    expect(files()).toEqual(Object.keys(after).sort());
    expect([findings(), notices.filter((each) => !each.includes("no such file"))]).toEqual([
      ["a.rb:2 hint", "a.rb:7 error"],
      [],
    ]);
  });
});

describe("what is not checked still feeds the graph", () => {
  const PATCH = "class Order\n  def self.rate = Billing.rate\nend\n";

  test("a required file in vendor, also without gems, and when it appears later", async () => {
    const { findings, change } = await indexed(
      { "a.rb": `${MIXIN}${HOST}require_relative "vendor/patch"\n${CALL}`, "vendor/patch.rb": "" },
      () => ({ gems: false }),
    );
    expect(findings()).toContain("a.rb:8 error");
    await change({ "vendor/patch.rb": PATCH });
    expect(findings()).toEqual([]);
  });

  test("an excluded file", async () => {
    expect(
      (
        await indexed({ "lib/a.rb": PITFALL, "lib/patch.rb": PATCH, ".mixin-lens.yml": "exclude: [lib/patch.rb]" })
      ).findings(),
    ).toEqual([]);
  });

  test("but without gems, nothing outside the project", async () => {
    const files = { "app/a.rb": 'require_relative "../outside"', "outside.rb": "module Outside; end" };
    for (const gems of [true, false]) {
      const { workspace } = await indexed(files, (root) => ({ roots: [`${root}/app`], gems }));
      expect(workspace.engine.program.graph.namespaceNamed("Outside") !== undefined).toBe(gems);
    }
  });
});
