import { describe, it } from "vitest";
import { checkFix, checkNoFix } from "../support/fixes";

describe("the fixes of ineffective-private", () => {
  it("hides a whole section, and drops the receivers that would break", () =>
    checkFix(
      `
    class Stencil
      def self.fill(text) = Stencil.tidy(shout(text))

      private

      def self.tidy(text) = text.strip

      def helper = 1

      def self.shout(text)
        text.upcase
      end
    end
    Stencil.fill("a")
    raise if Stencil.respond_to?(:tidy) || Stencil.respond_to?(:shout)
  `,
      `
    class Stencil
      def self.fill(text) = tidy(shout(text))

      private

      def self.tidy(text) = text.strip
      private_class_method :tidy

      def helper = 1

      def self.shout(text)
        text.upcase
      end
      private_class_method :shout
    end
    Stencil.fill("a")
    raise if Stencil.respond_to?(:tidy) || Stencil.respond_to?(:shout)
  `,
      { safe: false },
    ));

  it("hides the methods of class << self", () =>
    checkFix(
      `
    class Stencil
      private

      class << self
        def tidy = 1
      end
    end
    raise if Stencil.respond_to?(:tidy)
  `,
      `
    class Stencil
      private

      class << self
        def tidy = 1
      end
      private_class_method :tidy
    end
    raise if Stencil.respond_to?(:tidy)
  `,
      { safe: false },
    ));

  it("replaces a private that raises", () =>
    checkFix(
      `
    class Stencil
      private def self.tidy = 1
    end
  `,
      `
    class Stencil
      private_class_method def self.tidy = 1
    end
  `,
    ));

  it("offers nothing where a caller would break", () =>
    checkNoFix(`
    class Stencil
      def fill = self.class.tidy
      private
      def self.tidy = 1
    end
    Stencil.new.fill
  `));
});
