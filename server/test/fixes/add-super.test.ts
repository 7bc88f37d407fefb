import { describe, it } from "vitest";
import { checkFix, checkNoFix } from "../support/fixes";

describe("the fix of hook-missing-super", () => {
  const model = (hook) => `
    class Model; def self.inherited(child) = child.const_set(:TABLE, 1); end
    class Paged < Model
      ${hook}
    end
    class Album < Paged; end
    Album.const_get(:TABLE, false)
  `;

  it.each([
    [
      "def self.inherited(child); child.const_set(:SIZE, 1); end",
      "def self.inherited(child); super; child.const_set(:SIZE, 1); end",
    ],
    [
      "define_singleton_method(:inherited) { |child| child.const_set(:SIZE, 1) }",
      "define_singleton_method(:inherited) { |child| super(child); child.const_set(:SIZE, 1) }",
    ],
  ])("calls super in %s", (before, after) => checkFix(model(before), model(after), { safe: false }));

  it("lets a Concern's block through", () => {
    const program = (head) => `
      module Sized
        extend ActiveSupport::Concern
        ${head}
          base.attr_reader(:width)
        end
        included { attr_reader :size }
      end
      class Box; include Sized; end
      [Box.new.width, Box.new.size]
    `;
    return checkFix(
      program("def self.included(base)"),
      program("def self.included(base = nil)\n          return super unless base"),
      { safe: false },
    );
  });
});

describe("the fix of initialize-skips-mixin", () => {
  const program = (wanted, own, args, call) => `
    module Stocked
      def initialize(${wanted})
        super()
        @shelf = []
      end
      def stock = @shelf << 1
    end
    class Kitchen
      include Stocked
      def initialize(${own})${call && `\n        ${call}`}
        @open = true
      end
    end
    Kitchen.new(${args}).stock
  `;

  it.each([
    ["", "", "", "super"],
    ["", "name", "1", "super()"],
    ["size = 1", "name", "1", "super()"],
    ["size", "name, size", "1, 2", "super(size)"],
    ["size", "capacity", "1", "super"],
    ["size:, cold: false", "name, size", "1, 2", "super(size: size)"],
    ["size", "*args", "1", "super"],
    ["size:", "name, **options", "1, size: 2", "super(**options)"],
  ])("passes (%s) what it takes from (%s)", (wanted, own, args, call) =>
    checkFix(program(wanted, own, args, ""), program(wanted, own, args, call), { safe: false }),
  );

  it("looks past an initialize that hands on all its arguments", () => {
    const forwarding = (call) => program("*", "name", "1", call).replace("super()", "super");
    return checkFix(forwarding(""), forwarding("super()"), { safe: false });
  });

  it("offers nothing where an argument is not at hand", () => checkNoFix(program("size, depth", "name", "1", "")));
});
