import { describe, expect, test } from "vitest";
import { parseLockfile } from "../../src/workspace/library/lockfile";
import { type Files, indexed, PITFALL, writeFiles } from "./project";

const lock = (...gems: string[]) =>
  `GEM\n  remote: https://gems.test/\n  specs:\n${gems.map((gem) => `    ${gem}\n`).join("")}\nPLATFORMS\n  ruby\n`;
const WIDGET = "module Widget; end\n";
const USE = { "app/Gemfile.lock": lock("widget (1.2.0)"), "app/a.rb": "class Order\n  include Widget\nend\n" };

/** The project is in app/, the user's home in home/, and the system's folders in system/. */
async function open(files: Files, env: (root: string) => NodeJS.ProcessEnv = () => ({}), gems = true) {
  const project = await indexed(files, (root) => ({
    roots: [`${root}/app`],
    gems,
    machine: { env: { HOME: `${root}/home`, ...env(root) }, systemRoot: `${root}/system` },
  }));
  return {
    ...project,
    read: () =>
      project.workspace.engine.program.graph.extraFiles.map(({ path }) => path.replace(`${project.root}/`, "")),
  };
}

test("a lockfile gives each gem once, with its source", () => {
  const text = `GIT\n  remote: git@host.test:x/a.git\n  revision: abc\n  specs:\n    a (1.0.0.rc1)\n      b (>= 1)\n\nPATH\n  remote: .\n  specs:\n    c (2)\n\n${lock("b (1.5-x86_64-linux)", "b (1.5-java)")}\nRUBY VERSION\n   ruby 3.2.1p31\n`;
  expect(parseLockfile("", text.replaceAll("\n", "\r\n"))).toMatchObject({
    rubyVersion: "3.2.1",
    gems: [
      { name: "a", version: "1.0.0.rc1", source: { kind: "git", remote: "git@host.test:x/a.git", revision: "abc" } },
      { name: "c", source: { kind: "path", remote: "." } },
      { name: "b", version: "1.5", source: { kind: "registry" } },
    ],
  });
});

test("a gem's folder that it requires through Dir is read", async () => {
  const gem = "gem-home/gems/widget-1.2.0/lib";
  const files = {
    ...USE,
    [`${gem}/widget.rb`]: `${WIDGET}Dir["#{__dir__}/widget/*.rb"].each { |path| require path }\n`,
    [`${gem}/widget/part.rb`]: WIDGET,
  };
  expect((await open(files, (root) => ({ GEM_HOME: `${root}/gem-home` }))).read()).toEqual([
    `${gem}/widget.rb`,
    `${gem}/widget/part.rb`,
  ]);
});

describe("the locked version is found", () => {
  test.each([
    "app/vendor/bundle/ruby/3.3.0",
    "app/installed/ruby/3.3.0",
    "bundle-path/ruby/3.3.0",
    "gem-home",
    "gem-path",
    "named",
    "home/.rbenv/versions/3.3.1/lib/ruby/gems/3.3.0",
    "home/.asdf/installs/ruby/3.3.1/lib/ruby/gems/3.3.0",
    "home/.local/share/mise/installs/ruby/3.3.1/lib/ruby/gems/3.3.0",
    "home/.rvm/gems/ruby-3.3.1@shop",
    "home/.gem/ruby/3.3.1",
    "home/.rubies/ruby-3.3.1/lib/ruby/gems/3.3.0",
    "system/opt/homebrew/lib/ruby/gems/3.3.0",
    "system/Ruby33-x64/lib/ruby/gems/3.3.0",
    "system/var/lib/gems/3.1.0",
    "system/usr/share/rubygems-integration/all",
  ])("in %s", async (home) => {
    const project = await open(
      {
        ...USE,
        "app/.bundle/config": '---\nBUNDLE_PATH: "installed"\n',
        "app/.mixin-lens.yml": "libraryFolders: [../named]",
        "named/README": "",
        [`${home}/gems/widget-1.2.0-x86_64-linux/lib/widget.rb`]: WIDGET + PITFALL.replaceAll("Order", "Gadget"),
        [`${home}/gems/widget-1.10.0/lib/widget.rb`]: WIDGET,
      },
      (root) => ({
        BUNDLE_PATH: `${root}/bundle-path`,
        GEM_HOME: `${root}/gem-home`,
        GEM_PATH: `${root}/nothing:${root}/gem-path`,
      }),
    );
    expect([project.read(), project.files(), project.findings(), project.notices]).toEqual([
      [`${home}/gems/widget-1.2.0-x86_64-linux/lib/widget.rb`],
      ["app/a.rb"],
      [],
      [],
    ]);
  });

  test.each([
    "# stub: widget 1.2.0 ruby other\0src\n",
    's.require_paths = ["other".freeze,\n "src".freeze]',
    "s.require_paths = %w[other src]",
    "s.require_path = 'src'",
    "s.require_paths << 'src'",
  ])("with the load path of %j", async (gemspec) => {
    const home = "app/vendor/bundle/ruby/3.3.0";
    const project = await open({
      ...USE,
      [`${home}/specifications/widget-1.2.0.gemspec`]: gemspec,
      [`${home}/gems/widget-1.2.0/src/widget.rb`]: WIDGET,
    });
    expect(project.read()).toEqual([`${home}/gems/widget-1.2.0/src/widget.rb`]);
  });

  test("in a git checkout that holds several gems", async () => {
    const gem = "home/.gem/ruby/3.3.0/bundler/gems/suite-0123456789ab/parts/widget";
    const lockfile =
      "GIT\n  remote: https://host.test/x/suite.git\n  revision: 0123456789abcdef\n  specs:\n    widget (1.2.0)\n";
    expect(
      (
        await open({
          ...USE,
          "app/Gemfile.lock": lockfile,
          [`${gem}/widget.gemspec`]: "",
          [`${gem}/lib/widget.rb`]: WIDGET,
        })
      ).read(),
    ).toEqual([`${gem}/lib/widget.rb`]);
  });

  test.each([
    ["../widget", "widget", true, "library"],
    ["../widget", "widget", false, undefined],
    ["engines/widget", "app/engines/widget", true, "project"],
    ["vendor/widget", "app/vendor/widget", false, "library"],
  ])("at the path %s", async (remote, folder, gems, role) => {
    const { workspace, notices } = await open(
      {
        ...USE,
        "app/Gemfile.lock": `PATH\n  remote: ${remote}\n  specs:\n    widget (1.2.0)\n`,
        [`${folder}/lib/widget.rb`]: WIDGET,
      },
      undefined,
      gems,
    );
    expect([
      workspace.engine.program.graph
        .namespaceNamed("Widget")
        ?.declarations.map(({ file }) => file.role)
        .join() || undefined,
      notices,
    ]).toEqual([role, []]);
  });
});

test.each([
  ["ActiveRecord", "activerecord", "lib/active_record.rb"],
  ["HTTParty", "httparty", "lib/httparty.rb"],
  ["RSpec", "rspec-core", "lib/rspec/core.rb"],
  ["Aws", "aws-sdk-core", "lib/aws-sdk-core.rb"],
  ["Rails", "railties", "lib/rails.rb"],
  ["Trackable", "engine", "app/models/concerns/trackable.rb"],
])("%s leads to the gem %s, and nothing else is read", async (constant, gem, file) => {
  const gems = "home/.gem/ruby/3.3.0/gems";
  const project = await open({
    "app/Gemfile.lock": lock(`${gem} (1.0)`, "widget (1.2.0)"),
    "app/a.rb": `class Order\n  include ${constant}\nend\n`,
    [`${gems}/${gem}-1.0/${file}`]: `module ${constant}; end`,
    [`${gems}/${gem}-1.0/lib/unused.rb`]: "",
    [`${gems}/widget-1.2.0/lib/widget.rb`]: WIDGET,
  });
  expect(project.read()).toEqual([`${gems}/${gem}-1.0/${file}`]);
});

test.each([
  [{ "app/.ruby-version": "ruby-3.2.1\n" }, "3.2.1"],
  [{ "app/.tool-versions": "node 20\nruby 3.2.9\n" }, "3.2.1"],
  [{}, "3.10.0"],
])("with %j, the standard library is that of %s", async (pin, version) => {
  const rubies = ["3.2.1", "3.9.0", "3.10.0"].flatMap((each) =>
    ["forwardable", "ostruct"].map((name) => [
      `home/.rbenv/versions/${each}/lib/ruby/3.0.0/${name}.rb`,
      "class OpenStruct; end",
    ]),
  );
  const project = await open({ ...pin, ...Object.fromEntries(rubies), "app/a.rb": "class Row < OpenStruct; end" });
  expect(project.read()).toEqual([`home/.rbenv/versions/${version}/lib/ruby/3.0.0/ostruct.rb`]);
});

test("a library folder may hold plain Ruby files, and gets no findings even in the project", async () => {
  const project = await open({
    "app/a.rb": USE["app/a.rb"],
    "app/.mixin-lens.yml": "libraryFolders: [third_party, gone]",
    "app/third_party/widget.rb": WIDGET,
  });
  expect([project.read(), project.files(), project.notices]).toEqual([
    ["app/third_party/widget.rb"],
    ["app/a.rb"],
    ["The library folder app/gone does not exist."],
  ]);
});

test("all missing gems are one notice, and a new lockfile is followed", async () => {
  const home = "home/.gem/ruby/3.3.0";
  const project = await open({
    ...USE,
    "app/Gemfile.lock": lock("json (2.6.1)", ...[..."abcdef"].map((name) => `${name} (1.0)`), "widget (1.1.0)"),
    [`${home}/specifications/default/json-2.6.1.gemspec`]: "",
    [`${home}/gems/widget-1.2.0/lib/widget.rb`]: WIDGET,
  });
  expect([project.read(), project.notices]).toEqual([
    [],
    [expect.stringContaining("7 gems of app/Gemfile.lock were not found (a 1.0, b 1.0, ...)")],
  ]);
  await project.change({ "app/Gemfile.lock": USE["app/Gemfile.lock"] });
  expect([project.read().length, project.notices.length]).toEqual([1, 1]);
});

test("an open gem file is no project code", async () => {
  const path = "home/.gem/ruby/3.3.0/gems/widget-1.2.0/lib/widget.rb";
  const { workspace, root, files } = await open({ ...USE, [path]: WIDGET });
  const { program } = workspace.engine;
  workspace.openBuffer(`${root}/${path}`, WIDGET);
  expect([files(), workspace.file(`${root}/${path}`)?.role, workspace.engine.program === program]).toEqual([
    ["app/a.rb"],
    "library",
    true,
  ]);
});

test("indexing again reads the gems anew", async () => {
  const path = "home/.gem/ruby/3.3.0/gems/widget-1.2.0/lib/widget.rb";
  const { workspace, root, read } = await open({ ...USE, [path]: WIDGET });
  expect(read()).toEqual([path]);
  writeFiles(root, { [path]: `${WIDGET}module Extra; end` });
  await workspace.index();
  expect(workspace.engine.program.graph.namespaceNamed("Extra")?.name).toBe("Extra");
});

test("no Ruby and no lockfile is nothing to speak of", async () => {
  const project = await open({ "app/Gemfile": "", "app/a.rb": `require "set"\n${PITFALL}` });
  expect([project.notices, project.findings()]).toEqual([[], ["app/a.rb:3 hint", "app/a.rb:8 error"]]);
});
