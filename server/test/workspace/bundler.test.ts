import { describe, expect, test } from "vitest";
import { meetsRequirement } from "../../src/workspace/library/requirements";
import { type Files, indexed } from "./project";

const HOME = "home/.gem/ruby/3.4.0";
const WIDGET = "module Widget; end\n";
const USE = { "app/a.rb": "class Order\n  include Widget\nend\n" };
const lock = (version: string) => `GEM\n  specs:\n    widget (${version})\n`;
const installed = (name: string, version: string, text = WIDGET, gemspec = "") => ({
  [`${HOME}/gems/${name}-${version}/lib/${name}.rb`]: text,
  [`${HOME}/specifications/${name}-${version}.gemspec`]: gemspec,
});
const TWO_VERSIONS = { ...installed("widget", "1.2.0"), ...installed("widget", "2.0.0") };

/** The project is in app/, and the user's home in home/. */
async function open(files: Files, env: (root: string) => NodeJS.ProcessEnv = () => ({})) {
  const project = await indexed({ ...USE, ...files }, (root) => ({
    roots: [`${root}/app`],
    machine: { env: { HOME: `${root}/home`, ...env(root) }, systemRoot: `${root}/system` },
  }));
  const graph = () => project.workspace.engine.program.graph;
  const read = () => graph().extraFiles.map(({ path }) => path.replace(`${project.root}/`, "").replace(`${HOME}/`, ""));
  return { ...project, graph, read };
}

describe("a gem in a checkout", () => {
  const checkout = "bundler/gems/mono-0123456789ab";
  const gitLock = (glob: string) =>
    `GIT\n  remote: https://host.test/mono.git\n  revision: 0123456789abcdef\n${glob && `  glob: ${glob}\n`}  specs:\n    widget (1.0)\n`;

  test.each([
    ["sdk/ruby/widget/*.gemspec", "sdk/ruby/widget", "widget"],
    ["**/*.gemspec", "a/b/c/d", "widget"],
    ["{,*,*/*/*}/*.gemspec", "a/b/c", "widget"],
    ["", "gems/core", "main"],
  ])("is found by the glob %j in %s, as %s.gemspec", async (glob, folder, file) => {
    const project = await open({
      "app/Gemfile.lock": gitLock(glob),
      [`${HOME}/${checkout}/other/other.gemspec`]: 'spec.name = "other"',
      [`${HOME}/${checkout}/${folder}/${file}.gemspec`]: 'spec.name = "widget"',
      [`${HOME}/${checkout}/${folder}/lib/widget.rb`]: WIDGET,
    });
    expect(project.read()).toEqual([`${checkout}/${folder}/lib/widget.rb`]);
  });

  test("gives way to a local override", async () => {
    const files = { "app/Gemfile.lock": gitLock(""), "work/lib/widget.rb": WIDGET };
    const project = await open({ ...files, "app/.bundle/config": 'BUNDLE_LOCAL__WIDGET: "../work"\n' });
    expect(project.read()).toEqual(["work/lib/widget.rb"]);
  });
});

describe("Bundler's settings", () => {
  const APPRAISED = {
    ...TWO_VERSIONS,
    "app/Gemfile": "",
    "app/Gemfile.lock": lock("1.2.0"),
    "app/gemfiles/next.gemfile": "",
    "app/gemfiles/next.gemfile.lock": lock("2.0.0"),
  };

  test.each<[string, Files, (root: string) => NodeJS.ProcessEnv]>([
    ["a relative BUNDLE_GEMFILE", {}, () => ({ BUNDLE_GEMFILE: "gemfiles/next.gemfile" })],
    ["an absolute one", {}, (root) => ({ BUNDLE_GEMFILE: `${root}/app/gemfiles/next.gemfile` })],
    ["one in .bundle/config", { "app/.bundle/config": 'BUNDLE_GEMFILE: "gemfiles/next.gemfile"\n' }, () => ({})],
    ["BUNDLE_LOCKFILE", {}, () => ({ BUNDLE_LOCKFILE: "gemfiles/next.gemfile.lock" })],
  ])("%s chooses the lockfile", async (_, files, env) => {
    expect((await open({ ...APPRAISED, ...files }, env)).read()).toEqual(["gems/widget-2.0.0/lib/widget.rb"]);
  });

  test("the BUNDLE_GEMFILE of another project does not", async () => {
    const other = { "other/Gemfile": "", "other/Gemfile.lock": lock("2.0.0") };
    const project = await open({ ...APPRAISED, ...other }, (root) => ({ BUNDLE_GEMFILE: `${root}/other/Gemfile` }));
    expect(project.read()).toEqual(["gems/widget-1.2.0/lib/widget.rb"]);
  });

  test("BUNDLE_USER_CONFIG names the user's file", async () => {
    const files = {
      "app/Gemfile.lock": lock("1.2.0"),
      "settings/bundler": 'BUNDLE_PATH: "../store"\n',
      "store/ruby/3.4.0/gems/widget-1.2.0/lib/widget.rb": WIDGET,
    };
    const project = await open(files, (root) => ({ BUNDLE_USER_CONFIG: `${root}/settings/bundler` }));
    expect(project.read()).toEqual(["store/ruby/3.4.0/gems/widget-1.2.0/lib/widget.rb"]);
  });
});

describe("with no lockfile", () => {
  test.each<[Files, string]>([
    [{ "app/shop.gemspec": 'spec.add_dependency "widget"' }, "2.0.0"],
    [{ "app/shop.gemspec": 's.add_runtime_dependency("widget", [">= 1", "< 2"]) # why' }, "1.2.0"],
    [{ "app/core/core.gemspec": "s.add_dependency 'widget', '~> 1.0'" }, "1.2.0"],
    [
      { "app/shop.gemspec": 's.add_dependency "widget"', "app/Gemfile": 'gem "widget", "1.2.0", require: false' },
      "1.2.0",
    ],
  ])("%j reads version %s", async (files, version) => {
    const project = await open({ ...TWO_VERSIONS, ...files });
    expect([project.read(), project.notices]).toEqual([[`gems/widget-${version}/lib/widget.rb`], []]);
  });

  test("the dependencies of dependencies are read, and an edit to the gemspec is followed", async () => {
    const kit = installed("kit", "1.0", "", 's.add_runtime_dependency(%q<widget>.freeze, ["= 1.2.0".freeze])');
    const project = await open({ ...TWO_VERSIONS, ...kit, "app/shop.gemspec": "" });
    expect(project.read()).toEqual([]);
    await project.change({ "app/shop.gemspec": 's.add_dependency "kit"' });
    expect(project.read()).toEqual(["gems/widget-1.2.0/lib/widget.rb"]);
  });

  test("an installed gem's development dependencies are not missed, however its gemspec repeats them", async () => {
    const gemspec = "s.add_development_dependency(%q<tool>)\ns.add_dependency(%q<tool>)";
    const project = await open({ ...installed("widget", "1.0", WIDGET, gemspec), "app/Gemfile": 'gem "widget"' });
    expect([project.read(), project.notices]).toEqual([["gems/widget-1.0/lib/widget.rb"], []]);
  });

  test("a gem from a folder is read", async () => {
    const files = { "app/Gemfile": 'gemspec path: "../widget"', "widget/widget.gemspec": "" };
    expect((await open({ ...files, "widget/lib/widget.rb": WIDGET })).read()).toEqual(["widget/lib/widget.rb"]);
  });

  test.each(['"~> 3.0"', "Shop::VERSION"])("a dependency on version %s is said to be missing", async (requirement) => {
    const gemspec = `s.add_dependency "widget", ${requirement}\ns.add_development_dependency "tool"`;
    const project = await open({ ...TWO_VERSIONS, "app/shop.gemspec": gemspec });
    expect(project.read()).toEqual([]);
    expect(project.notices).toEqual([expect.stringContaining("1 gem of app/shop.gemspec was not found (widget)")]);
  });
});

test.each([
  ["6.1.7", "~> 6.0", true],
  ["6.1.7", "~> 6.0.0", false],
  ["7.0", "~> 6", false],
  ["6.10", "> 6.9", true],
  ["7.0.0.rc1", ">= 7.0", false],
  ["7.0.1", "~> 7.0.0.beta", true],
  ["1.0", "1.0.0", true],
  ["1.0", "!= 1", false],
])("whether %s meets %s", (version, requirement, expected) => {
  expect(meetsRequirement(version, requirement)).toBe(expected);
});

describe("the version of Ruby", () => {
  test.each<[Files, string]>([
    [{}, "4.0.0"],
    [{ "app/.ruby-version": "ruby-2.7.8\n" }, "2.7.8"],
    [{ "app/.ruby-version": "jruby-9.4.8.0\n" }, "4.0.0"],
    [{ "app/.tool-versions": "nodejs 20.1\nruby 3.3\n" }, "3.3.0"],
    [{ "app/mise.toml": '[tools]\nruby = "3.2.2"\n' }, "3.2.2"],
    [{ "app/Gemfile.lock": "RUBY VERSION\n   ruby 3.1.2p20\n" }, "3.1.2"],
    [{ "app/Gemfile": "ruby '~> 2.7.0'\n" }, "2.7.0"],
    [{ "app/Gemfile": "ruby '>= 2.7'\n" }, "4.0.0"],
    [{ ".git/HEAD": "", ".ruby-version": "3.0.6" }, "3.0.6"],
  ])("of %j is %s", async (files, version) => {
    expect((await open(files)).graph().rubyVersion).toBe(version);
  });

  test.each([
    ["a top-level class variable", "@@count = 0\n"],
    [
      "an overtaken one",
      "class A; end\nclass B < A\n  @@n = 1\n  def n = @@n\nend\nclass A\n  @@n = 2\nend\nB.new.n\n",
    ],
  ])("makes %s a warning in 2.7, and an error once the pin has changed", async (_, text) => {
    const project = await open({ "app/a.rb": text, "app/.ruby-version": "2.7.8" });
    expect(project.findings()).toEqual([expect.stringMatching(/ warning$/)]);
    await project.change({ "app/.ruby-version": "3.0.0" });
    expect(project.findings()).toEqual([expect.stringMatching(/ error$/)]);
  });
});
