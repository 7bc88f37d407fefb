import { describe, it } from "vitest";
import { checkFix, checkNoFix } from "../support/fixes";

const COMMANDS = `module Commands
      def self.included(base)
        base.const_set(:COMMANDS, base.instance_methods(false).sort)
        base.define_singleton_method(:describe) { |text| text }
      end
    end`;

describe("the fix of hook-runs-too-early", () => {
  it("moves the include, with its comment, below the last method that it lists", () =>
    checkFix(
      `
    ${COMMANDS}
    class Console
      # Each public method is a command.
      include Commands

      def start = 1

      def stop = 2

      private

      def helper = 3
    end
    p Console::COMMANDS
  `,
      `
    ${COMMANDS}
    class Console
      def start = 1

      def stop = 2

      # Each public method is a command.
      include Commands

      private

      def helper = 3
    end
    p Console::COMMANDS
  `,
      { safe: false, output: "[:start, :stop]\n" },
    ));

  it("moves an alias below its method", () =>
    checkFix(
      "class Pile\n  alias size length\n  def length = 1\nend\nPile.new.size",
      "class Pile\n  def length = 1\n\n  alias size length\nend\nPile.new.size",
      { safe: false },
    ));

  it("is not offered where a line in between needs the mixin", () => {
    checkNoFix(`
    ${COMMANDS}
    class Console
      include Commands
      describe "Starts it"
      def start = 1
    end
  `);
  });
});
