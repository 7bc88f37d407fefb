import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";

const speller = (body, use) => `class Speller\n${body.replace(/^(?=.)/gm, "  ")}\nend\n${use}\n`;
const check = (before, use, after, options) => checkFix(speller(before, use), speller(after, use), options);

describe("moving an attribute into class << self", () => {
  it("takes its comments along", () =>
    check(
      "# Such as gb.\nattr_accessor :dialect # lower case",
      "Speller.dialect = 1",
      "class << self\n  # Such as gb.\n  attr_accessor :dialect # lower case\nend",
    ));

  it("moves only the names that are used on the class", () =>
    check(
      "attr_accessor :word, :dialect, :limit, :size",
      "Speller.dialect = Speller.size",
      "attr_accessor :word, :limit\n\nclass << self\n  attr_accessor :dialect, :size\nend",
    ));

  it("reuses class << self", () =>
    check(
      "attr_writer :dialect\n\nclass << self\n  def check = @dialect\nend",
      "Speller.dialect = 1",
      "class << self\n  attr_writer :dialect\n\n  def check = @dialect\nend",
    ));

  it("does not reuse one that comes after the first call", () =>
    check(
      "attr_writer :dialect\nself.dialect = 1\nclass << self; end",
      "",
      "class << self\n  attr_writer :dialect\nend\n\nself.dialect = 1\nclass << self; end",
    ));

  it("keeps the accessor that instances use too", () =>
    check(
      "attr_accessor :dialect\n\ndef initialize = @dialect = 2",
      "Speller.dialect = 1; p Speller.new.dialect",
      "attr_accessor :dialect\n\nclass << self\n  attr_accessor :dialect\nend\n\ndef initialize = @dialect = 2",
      { output: "2\n" },
    ));

  it("gives instances that only read it the value of the class", () =>
    check(
      "attr_reader :dialect\n@dialect = 1",
      "p Speller.dialect, Speller.new.dialect",
      "class << self\n  attr_reader :dialect\nend\n\ndef dialect\n  self.class.dialect\nend\n\n@dialect = 1",
      { safe: false, output: "1\n1\n" },
    ));

  it("writes class methods for a value in a class variable", () =>
    check(
      "@@words = []\n# All of them.\nattr_accessor :words",
      "Speller.words << 1; p Speller.words",
      "@@words = []\n\n# All of them.\ndef self.words\n  @@words\nend\n\ndef self.words=(value)\n  @@words = value\nend",
      { output: "[1]\n" },
    ));

  it("lets a subclass see the value that its superclass set", () =>
    check(
      "attr_accessor :dialect\n@dialect = 1",
      "class Strict < Speller; end; p Strict.dialect",
      "class << self\n  attr_writer :dialect\n\n  def dialect\n    return @dialect if defined?(@dialect)\n\n    superclass.dialect if superclass.respond_to?(:dialect)\n  end\nend\n\n@dialect = 1",
      { output: "1\n" },
    ));

  it("keeps a private accessor private", () =>
    check(
      "def self.reset = self.dialect = 1\n\nprivate\n\nattr_writer :dialect",
      "Speller.reset; p Speller.singleton_methods",
      "def self.reset = self.dialect = 1\n\nclass << self\n  private\n\n  attr_writer :dialect\nend",
      { safe: false, output: "[:reset]\n" },
    ));

  it("is unsafe where the accessor hides a method of the class", () =>
    check("attr_accessor :name", "Speller.name = 1", "class << self\n  attr_accessor :name\nend", { safe: false }));

  it("is unsafe for a reader that nothing calls on the class", () =>
    check("@dialect = 1\nattr_reader :dialect", "", "@dialect = 1\n\nclass << self\n  attr_reader :dialect\nend", {
      safe: false,
      severity: "information",
    }));

  it("stays on one line", () =>
    checkFix(
      "module A; attr_accessor :b; end\nA.b = 1",
      "module A; class << self; attr_accessor :b; end; end\nA.b = 1",
    ));

  it("mends a hook", () => {
    const program = (receiver) =>
      `module A\n  def self.included(base)\n    ${receiver}.attr_accessor :b\n  end\nend\nclass C; include A; end\nC.b = 1`;
    return checkFix(program("base"), program("base.singleton_class"));
  });

  it("adds computed names through singleton_class", () =>
    check(
      "%i[a b].each do |key|\n  attr_accessor key\nend",
      "Speller.a = 1",
      "%i[a b].each do |key|\n  attr_accessor key\n  singleton_class.attr_accessor key\nend",
    ));

  it("leaves no copy behind in a module that yields itself", () =>
    checkFix(
      `
    module Mailer
      attr_accessor :key

      def self.configure = yield(self)
    end
    Mailer.configure { |config| config.key = 1 }
    print Mailer.key
  `,
      `
    module Mailer
      class << self
        attr_accessor :key
      end

      def self.configure = yield(self)
    end
    Mailer.configure { |config| config.key = 1 }
    print Mailer.key
  `,
      { output: "1" },
    ));
});
