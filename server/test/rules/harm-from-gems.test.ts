import { describe, expect, it } from "vitest";
import { SourceFile } from "../../src/syntax/source-file";
import { allFindings, engineFor, outliner } from "../support/project";
import { runRuby } from "../support/ruby";

const GEM = `
module Tunable
  def self.included(base) = base.extend(Macros)
  module Macros; def inherited(child) = child.const_set(:KNOBS, []); end
end
module Stamped
  def included(base) = base.attr_reader(:stamp)
end
module Loud
  def greet = super.upcase
end
module Cached
  def initialize = @cache = {}
end
module Commands
  def self.included(base) = base.const_set(:COMMANDS, base.instance_methods(false))
end
`;

/** The findings of a program that fails in Ruby with the gem above, which the engine only reads. */
async function findingsWithGem(source) {
  const { error } = await runRuby({ "main.rb": `require_relative "kit"\n${source}`, "kit.rb": GEM });
  expect(error, "the program should fail in Ruby").toBeDefined();
  const file = new SourceFile("/gems/kit/lib/kit.rb", GEM, outliner.outline(GEM), "library");
  const library = { feature: (name) => (name === "kit" ? file : undefined), file: () => undefined, filesFor: () => [] };
  return allFindings(engineFor({ "main.rb": `require "kit"\n${source}` }, { library }))
    .filter(({ severity }) => severity !== "hint")
    .map(({ rule, at }) => `${rule} at ${at.file.slice(at)}`);
}

describe("a gem's mixin that harms a class of the project", () => {
  it.each([
    [
      "hook-missing-super at include Tunable",
      `class Base; def self.inherited(child) = ($all ||= []) << child; end
       class Synth < Base; include Tunable; end
       class Bass < Synth; end
       raise unless $all.include?(Bass)`,
    ],
    ["hook-never-fires at include Stamped", "class Pass; include Stamped; end\nPass.new.stamp"],
    [
      "shadowed-mixin-method at include Loud",
      'class Host; include Loud; def greet = "hi"; end\nraise unless Host.new.greet == "HI"',
    ],
    [
      "initialize-skips-mixin at include Cached",
      `class Base; def initialize = @errors = []; def fail! = @errors << 1; end
       class Form < Base; include Cached; end
       Form.new.fail!`,
    ],
    [
      "hook-runs-too-early at include Commands",
      "class Console; include Commands; def stop = 1; end\nraise if Console::COMMANDS.empty?",
    ],
  ])("draws %s", async (finding, source) => {
    expect(await findingsWithGem(source)).toEqual([finding]);
  });
});
