import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { projectsAround } from "../../src/workspace/discovery/projects";
import { createWorkspace, type Files, indexed, scratch } from "./project";

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));
const found = async (files: Files) => (await indexed(files)).files();

test("finds Ruby by name and by shebang", async () => {
  const ruby = {
    ...empty("Rakefile", "a.gemspec", "config.ru", "my app/größe #1 100%.rb", "t.rake"),
    "x/env": "#!/usr/bin/env ruby\r\n",
    "x/flags": "#!/usr/bin/ruby3.1 -w\n",
  };
  const other = {
    ...empty("README", "a.erb", "._a.rb", "folder.rb/x.txt"),
    "x/shell": "#!/bin/sh\n# ruby\n",
    "x/rubyish": "#!/usr/bin/rubyish\n",
  };
  expect(await found({ ...ruby, ...other })).toEqual(Object.keys(ruby));
});

test("passes over vendor, node_modules, tmp and hidden folders, but not a namespace named Vendor", async () => {
  expect(
    await found(
      empty(
        "vendor/a.rb",
        "node_modules/a.rb",
        "tmp/a.rb",
        ".git/a.rb",
        "api/vendor/a.rb",
        "app/vendor/a.rb",
        "app/models/vendor/a.rb",
      ),
    ),
  ).toEqual(["app/models/vendor/a.rb"]);
});

test("what is asked for by name is found even there", async () => {
  const project = await indexed({ ".gitignore": "b.rb", ...empty("tmp/x/a.rb", "tmp/y.rb", "b.rb") }, (root) => ({
    named: [`${root}/tmp/x`, `${root}/b.rb`],
  }));
  expect(project.files()).toEqual(["b.rb", "tmp/x/a.rb"]);
});

test("nested .gitignore files give what git gives", async () => {
  const project = await indexed({
    ".gitignore": "\ufeff*.gen.rb\r\n/top.rb\r\nbuild/\r\n[z-a].rb\r\n[\r\n",
    "lib/.gitignore": "!keep.gen.rb\n!build/\nlocal/*\n!local/yes.rb\n",
    ...empty(
      "top.rb",
      "a.rb",
      "a.gen.rb",
      "build/a.rb",
      "lib/top.rb",
      "lib/keep.gen.rb",
      "lib/build/a.rb",
      "lib/build/a.gen.rb",
      "lib/local/no.rb",
      "lib/local/yes.rb",
    ),
  });
  const byGit = execFileSync("sh", ["-c", "git init -q && git ls-files -o --exclude-per-directory=.gitignore '*.rb'"], {
    cwd: project.root,
    encoding: "utf8",
  });
  expect(project.files()).toEqual(["a.rb", "lib/build/a.rb", "lib/keep.gen.rb", "lib/local/yes.rb", "lib/top.rb"]);
  expect(byGit.trim().split("\n")).toEqual(project.files());
});

test("the repository's ignore files count in a project below its root, unless they ignore all of it", async () => {
  const files = {
    ".git/info/exclude": "mine.rb",
    ".gitignore": "gen.rb\n/scratch",
    ...empty("api/a.rb", "api/gen.rb", "api/mine.rb", "scratch/a.rb"),
  };
  expect((await indexed(files, (root) => ({ roots: [`${root}/api`, `${root}/scratch`] }))).files()).toEqual([
    "api/a.rb",
    "scratch/a.rb",
  ]);
});

test("each file is found once, under its real path, whatever links there are", async () => {
  const root = scratch({
    ...empty("project/z/real.rb", "shared/s.rb", "beside.rb"),
    "project/a": { linkTo: "z" },
    "project/b.rb": { linkTo: "z/real.rb" },
    "project/loop": { linkTo: "." },
    "project/up": { linkTo: ".." },
    "project/self.rb": { linkTo: "self.rb" },
    "project/shared": { linkTo: "../shared" },
    "shared/back": { linkTo: "../project" },
  });
  const project = await createWorkspace(`${root}/project`);
  await project.workspace.index();
  expect(project.files()).toEqual(["shared/s.rb", "z/real.rb"]);
  expect(project.notices).toEqual(["self.rb was skipped: it is a broken link."]);
  project.workspace.openBuffer(`${root}/project/a/real.rb`, "");
  expect(project.files()).toEqual(["shared/s.rb", "z/real.rb"]);
});

test("a file past a limit costs a notice, and a named pipe nothing", async () => {
  const root = scratch({
    "big.rb": "x = 1\n".repeat(800_000),
    "deep.rb": `${"[".repeat(2000)}${"]".repeat(2000)}`,
    "fine.rb": "",
  });
  execFileSync("mkfifo", [`${root}/pipe.rb`]);
  const project = await createWorkspace(root);
  await project.workspace.index();
  expect(project.files()).toEqual(["fine.rb"]);
  expect(project.notices).toEqual([
    "big.rb was skipped: it is larger than the limit of 4 MiB.",
    expect.stringMatching(/^deep.rb was skipped: .*limit of \d+ levels/),
  ]);
});

test("a million brackets are refused before they are parsed", async () => {
  expect((await indexed({ "a.rb": "[(".repeat(500_000) })).notices).toEqual([
    "a.rb was skipped: its brackets nest deeper than the limit of 1000 levels.",
  ]);
});

test("line ends that Ruby does not know are pointed out", async () => {
  expect((await indexed({ "a.rb": "# comment\rx = 1\r", "b.rb": "x = 1\r\n" })).notices).toEqual([
    "a.rb ends its lines with CR alone, so Ruby reads it as one line.",
  ]);
});

describe("the project around a path", () => {
  test.each(["Gemfile", ".mixin-lens.yml", ".git/HEAD"])("ends at the nearest %s", (marker) => {
    const root = scratch(empty("Gemfile", `api/${marker}`, "api/lib/a.rb"));
    expect(projectsAround([`${root}/api/lib/a.rb`])).toEqual([
      { roots: [`${root}/api`], named: [`${root}/api/lib/a.rb`] },
    ]);
  });

  test("is otherwise the paths themselves, together", () => {
    const root = scratch(empty("a.rb", "lib/b.rb", "other.rb"));
    expect(projectsAround([`${root}/lib`, `${root}/a.rb`, `${root}/lib/b.rb`])).toEqual([
      { roots: [`${root}/lib`], named: [`${root}/a.rb`, `${root}/lib`, `${root}/lib/b.rb`] },
    ]);
  });

  test("is that of the outer path, for a path inside another", () => {
    const root = scratch(empty("Gemfile", "api/Gemfile"));
    expect(projectsAround([`${root}/api`, root])).toEqual([{ roots: [root], named: [root, `${root}/api`] }]);
  });

  test("is asked for the real path of a link into it", () => {
    const root = scratch({ ...empty("Gemfile", "lib/a.rb"), "b.rb": { linkTo: "lib/a.rb" } });
    expect(projectsAround([`${root}/b.rb`])[0].named).toEqual([`${root}/lib/a.rb`]);
  });
});
