import { describe, expect, it } from "vitest";
import { refactoringsAt } from "../../src/fixes/refactorings";
import { applyFix, expectFiles } from "../support/fixes";
import { allFindings, engineFor, ROOT, splitFiles } from "../support/project";
import { runRuby } from "../support/ruby";

const SHOW =
  "p Order.ancestors.take(3), Order.singleton_class.ancestors.take(3), Order.instance_methods(false).sort, Order.singleton_methods.sort";

/** The module under test is billing.rb. */
const project = (billing, rest = "class Order; include Billing; end") => ({
  "billing.rb": splitFiles(billing)["main.rb"],
  "main.rb": `require "active_support/all"\nrequire_relative "billing"\n${rest}\n${SHOW}\n`,
});

function offered(files, title, at = "module Billing") {
  const engine = engineFor(files);
  const file = engine.file(`${ROOT}/billing.rb`);
  return refactoringsAt(engine.program, file, file.text.indexOf(at)).find((fix) => fix.title.includes(title));
}

async function check(title, before, after, { rest, at, safe = true, adds = false } = {}) {
  const files = project(before, rest);
  const fix = offered(files, title, at);
  expect(fix?.safe).toBe(safe);
  const changed = applyFix(files, fix);
  expectFiles(changed, files, project(after, rest));
  expect(allFindings(engineFor(changed))).toEqual([]);
  const [old, result] = [await runRuby(files), await runRuby(changed)];
  expect([old.error, result.error]).toEqual([undefined, undefined]);
  if (!adds) expect(result.output).toBe(old.output);
}

describe("inserting the pattern", () => {
  it("adds the hook and an empty ClassMethods", () =>
    check(
      "Insert",
      "module Billing\n  def total = 1\nend",
      `
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
      end

      def total = 1
    end`,
      { adds: true },
    ));

  it("adds class_methods to a Concern", () =>
    check(
      "Insert",
      "module Billing\n  extend ActiveSupport::Concern\nend",
      "module Billing\n  extend ActiveSupport::Concern\n\n  class_methods do\n  end\nend",
      { adds: true },
    ));

  it("moves a method that draws no finding", () =>
    check(
      "Move",
      "module Billing\n  def self.rate = 3\nend",
      `
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        def rate = 3
      end

      extend ClassMethods
    end`,
      { at: "def self.rate", rest: "class Order; end; Billing.rate" },
    ));

  it("is not offered twice, inside a method, or in a class", () => {
    expect(offered(project("module Billing\n  module ClassMethods; end\nend"), "Insert")).toBeUndefined();
    expect(offered(project("module Billing\n  def total\n    42\n  end\nend"), "", "42")).toBeUndefined();
    expect(offered(project("module Billing\n  class Line; end\nend"), "", "Line")).toBeUndefined();
  });
});

describe("converting to a Concern", () => {
  it("rewrites the hook and ClassMethods", () =>
    check(
      "Concern",
      `
    # frozen_string_literal: true

    # Money.
    module Billing
      # Sets a host up.
      def self.included(base)
        super
        base.extend(ClassMethods)
        base.send(:include, Comparable)

        base.class_eval do
          # In cents.
          attr_accessor :total
        end
      end

      module ClassMethods
        def rate = 3
      end
    end`,
      `
    # frozen_string_literal: true

    require "active_support/concern"

    # Money.
    module Billing
      extend ActiveSupport::Concern

      # Sets a host up.
      included do
        include Comparable

        # In cents.
        attr_accessor :total
      end

      class_methods do
        def rate = 3
      end
    end`,
    ));

  it("keeps the parameter where it is needed, and a ClassMethods that has constants", () =>
    check(
      "Concern",
      `
    require "active_support/concern"
    module Billing
      HOSTS = []
      class << self
        def included(klass)
          klass.extend ClassMethods
          HOSTS << klass
        end
      end
      module ClassMethods
        RATE = 3
      end
    end`,
      `
    require "active_support/concern"
    module Billing
      extend ActiveSupport::Concern
      HOSTS = []

      included do |klass|
        HOSTS << klass
      end

      module ClassMethods
        RATE = 3
      end
    end`,
    ));

  const hooked = (code) =>
    `module Billing\n  def self.included(base)\n    ${code}\n  end\n  module ClassMethods; end\nend`;
  const EXTEND = "base.extend(ClassMethods)";

  it.each([
    ["the hook uses self", hooked(`${EXTEND}; @last = base`)],
    ["the hook may return early", hooked(`return if base.frozen?; ${EXTEND}`)],
    ["the hook does not hand out ClassMethods", hooked("base.include(Comparable)")],
    [
      "the hook works on the host before it extends it",
      hooked(`base.singleton_class.alias_method(:old_new, :new); ${EXTEND}`),
    ],
    ["a Concern includes it", hooked(EXTEND), "module Shop; extend ActiveSupport::Concern; include Billing; end"],
    ["it is prepended", hooked(EXTEND), "class Order; prepend Billing; end"],
    [
      "a subclass includes it again",
      hooked(`${EXTEND}; base.attr_reader :a`),
      "class Order; include Billing; end; class Rush < Order; include Billing; end",
    ],
  ])("is not offered where %s", (_, billing, rest) => {
    expect(offered(project(hooked(EXTEND)), "Concern")?.safe).toBe(true);
    expect(offered(project(billing, rest), "Concern")).toBeUndefined();
  });

  it("is unsafe where a host is unknown, or the project lacks ActiveSupport", () => {
    expect(offered(project(hooked(EXTEND), "def bill(thing) = thing.include(Billing)"), "Concern")?.safe).toBe(false);
    expect(
      offered({ "billing.rb": `${hooked(EXTEND)}\nrequire "active_support" if defined?(ActiveSupport)` }, "Concern")
        ?.safe,
    ).toBe(false);
  });
});

describe("converting a Concern to a plain module", () => {
  it("rewrites both blocks", () =>
    check(
      "plain",
      `
    module Billing
      extend ActiveSupport::Concern

      # Sets a host up.
      included do
        define_method(:total) { 1 } if rate
      end

      class_methods do
        def rate = 3
      end
    end`,
      `
    module Billing
      # Sets a host up.
      def self.included(base)
        base.extend(ClassMethods)
        base.class_eval do
          define_method(:total) { 1 } if rate
        end
      end

      module ClassMethods
        def rate = 3
      end
    end`,
    ));

  it("rewrites a block in braces", () =>
    check(
      "plain",
      "module Billing\n  extend ActiveSupport::Concern\n  class_methods { def rate = 3 }\nend",
      "module Billing\n  def self.included(base)\n    base.extend(ClassMethods)\n  end\n\n  module ClassMethods; def rate = 3 end\nend",
    ));

  const concern = (code) => `module Billing\n  extend ActiveSupport::Concern\n  ${code}\nend`;

  it.each([
    ["it depends on another Concern", `module Tax; extend ActiveSupport::Concern; end\n${concern("include Tax")}`],
    ["another Concern depends on it", concern(""), "module Shop; extend ActiveSupport::Concern; include Billing; end"],
    ["its block sets a constant", concern("included { RATE = 3 }")],
    ["its class methods use a class variable", concern("@@rate = 3\n  class_methods { def rate = @@rate }")],
    ["it has a prepended block", concern("prepended { attr_reader :a }")],
    [
      "a subclass includes it again",
      concern("included { attr_reader :a }"),
      "class Order; include Billing; end; class Rush < Order; include Billing; end",
    ],
  ])("is not offered where %s", (_, billing, rest) => {
    expect(offered(project(concern("included { attr_reader :a }")), "plain")?.safe).toBe(true);
    expect(offered(project(billing, rest), "plain")).toBeUndefined();
  });
});
