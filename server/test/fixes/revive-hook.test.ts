import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";

/** Checks a fix that turns one part of a program into another. */
const rewrites = (program, from, to, options = {}) =>
  checkFix(program(from), program(to), { safe: false, rule: "hook-never-fires", ...options });

const stamped = (hook, use) => `
  module Stamped
    ${hook}
    module ClassMethods; def stamp = 1; end
    def visa = 2
  end
  ${use}
`;

describe("the fixes of hook-never-fires", () => {
  it.each([
    ["def included", "def self.included", "include"],
    ["def self.include", "def self.included", "include"],
    ["def self.included", "def self.prepended", "prepend"],
    ["def self.included", "def self.extended", "extend"],
  ])("turns %s into %s", (from, to, verb) =>
    rewrites(
      (head) =>
        stamped(`${head}(base) = base.extend(ClassMethods)`, `class Passport; ${verb} Stamped; end; Passport.stamp`),
      from,
      to,
    ),
  );

  it("changes the verb where the module's methods are wanted on the other side", () =>
    rewrites(
      (verb) =>
        stamped(
          "def self.included(base) = base.extend(ClassMethods)",
          `class Passport; ${verb} Stamped; end; Passport.stamp + Passport.new.visa`,
        ),
      "extend",
      "include",
    ));

  it("renames a Concern's block", () =>
    rewrites(
      (name) => `
    module Sized
      extend ActiveSupport::Concern
      ${name} { attr_reader :size }
    end
    class Box; prepend Sized; end
    Box.new.size
  `,
      "included",
      "prepended",
    ));

  it("adds the matching hook where both verbs are in use", () =>
    rewrites(
      (hook) => `
    module Timed${hook}
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; def retries = 3; end
    end
    class Task; include Timed; end
    class Job; prepend Timed; end
    Task.retries + Job.retries
  `,
      "",
      `
      def self.prepended(base)
        included(base)
      end
`,
    ));

  it("merges a hook into the one that replaced it", () =>
    rewrites(
      (hooks) => `
    module Sized${hooks}
        base.attr_reader(:height)
      end
    end
    class Box; include Sized; end
    Box.new.width
  `,
      `
      def self.included(base)
        base.attr_reader(:width)
      end

      def self.included(base)`,
      `
      def self.included(base)
        base.attr_reader(:width)`,
    ));

  it("makes a Concern of a module with a block", () =>
    rewrites(
      (line) => `
    require "active_support/all"
    module Sized${line}
      included do
        attr_reader :size
      end
    end
    class Box; include Sized; end
    Box.new.size
  `,
      "",
      "\n      extend ActiveSupport::Concern\n",
    ));

  it("turns the block into a hook without ActiveSupport", () =>
    rewrites(
      (hook) => `
    module Sized${hook}
    end
    class Box; include Sized; end
    Box.new.size
  `,
      `
      included do
        attr_reader :size
      end`,
      `
      def self.included(base)
        base.class_eval do
          attr_reader :size
        end
      end`,
    ));

  const tracked = (verb) => (body) => `
    module Tracked${body}
    end
    class Base; ${verb} Tracked; end
    class Child < Base; end
    Child::KIND
  `;
  const ON_MODULE = "\n      def self.inherited(child) = child.const_set(:KIND, 1)";

  it("hands inherited to the classes that extend the module", () =>
    rewrites(tracked("extend"), ON_MODULE, ON_MODULE.replace("self.", "")));

  it("moves inherited into ClassMethods for those that include it", () =>
    rewrites(
      tracked("include"),
      ON_MODULE,
      `
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        def inherited(child) = child.const_set(:KIND, 1)
      end`,
    ));

  const LISTED =
    "module Listed; def self.extended(base) = base.instance_variable_set(:@list, []); def list = @list; end";

  it("extends where the singleton class included", () =>
    rewrites(
      (mixing) => `${LISTED}\nclass Shelf\n  ${mixing}\nend\nShelf.list << 1`,
      "class << self\n    include Listed\n  end",
      "extend Listed",
    ));

  it("passes the verb on from a module in between", () =>
    rewrites(
      (hook) =>
        `${LISTED}\nmodule Tools\n  include Listed${hook}\nend\nclass Shelf; extend Tools; end\nShelf.list << 1`,
      "",
      "\n\n  def self.extended(base)\n    base.extend(Listed)\n  end",
    ));
});
