import { execFileSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { createWorkspace, scratch, writeFiles } from "./project";

const TRACKED = ["app/coverage/größe/gauge.rb", "app/coverage/meter.rb", "schema.gen.rb"];
const FILES = {
  ".gitignore": "coverage\n*.gen.rb\n",
  "app/coverage/.gitignore": "!*.rb\n",
  ...Object.fromEntries([...TRACKED, "app/coverage/new.rb", "coverage/a.rb", "b.gen.rb"].map((name) => [name, ""])),
};
const COMMIT = "git -c user.name=test -c user.email=test@example.test commit -qm test";

function repository(init: string, after: string) {
  const root = scratch(FILES);
  execFileSync("sh", ["-c", `git init -q ${init} && git add -f .gitignore ${TRACKED.join(" ")} && ${after}`], {
    cwd: root,
  });
  return root;
}

async function open(root: string) {
  const project = await createWorkspace(root);
  await project.workspace.index();
  return project;
}

test.each([
  ["version 2", "", "true"],
  ["version 3", "", "git update-index --skip-worktree app/coverage/meter.rb"],
  ["version 4", "", "git update-index --index-version 4"],
  ["two parts", "", "git update-index --split-index"],
  ["SHA-256", "--object-format=sha256", "true"],
])("an ignored file is found if an index of %s tracks it", async (_, init, after) => {
  const project = await open(repository(init, after));
  expect([project.files(), project.notices]).toEqual([TRACKED, []]);
});

test("a linked worktree has its own index", async () => {
  const linked = `${scratch()}/linked`;
  repository("", `${COMMIT} && git worktree add -q ${linked}`);
  writeFiles(linked, { "b.gen.rb": "" });
  expect((await open(linked)).files()).toEqual(TRACKED);
});

test("a damaged index costs a notice", async () => {
  const root = repository("", "true");
  truncateSync(`${root}/.git/index`, 100);
  expect((await open(root)).notices).toEqual([expect.stringContaining(".git/index cannot be read (it is cut short)")]);
});
