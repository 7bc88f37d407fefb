import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("ineffective-private", () => {
  it("reports a section once, and names the rest", () =>
    checkBroken(`
    class Stencil
      def self.fill(text) = Stencil.tidy(shout(text))

      private

      def self.tidy(text) = text.strip
               ^^^^ warning ineffective-private: \`private\` applies to instance methods alone. \`private_class_method\` hides

      def helper = 1

      def self.shout(text)
        text.upcase
      end
    end
    Stencil.fill("a")
    raise if Stencil.respond_to?(:tidy) || Stencil.respond_to?(:shout)
  `));

  it("reports protected, and a method defined by the class's name", () =>
    checkBroken(`
    module Shop
      class Stencil
        protected
        def Stencil.tidy = 1
                    ^^^^ warning ineffective-private: \`protected\` applies to instance methods alone. \`private_class_method\` hides
      end
    end
    raise if Shop::Stencil.respond_to?(:tidy)
  `));

  it("reports an included block", () =>
    checkBroken(`
    require "active_support/all"
    module Tidy
      extend ActiveSupport::Concern
      included do
        private
        def self.tidy = 1
                 ^^^^ warning ineffective-private
      end
    end
    class Stencil; include Tidy; end
    raise if Stencil.respond_to?(:tidy)
  `));

  it("reports class << self that is all the section holds", () =>
    checkBroken(`
    class Stencil
      private

      class << self
        def tidy = 1
            ^^^^ warning ineffective-private
      end
    end
    raise if Stencil.respond_to?(:tidy)
  `));

  it("reports private def self.", () =>
    checkBroken(`
    class Stencil
      private def self.tidy = 1
                       ^^^^ error ineffective-private: it looks for the instance method \`Stencil#tidy\`, and \`tidy\` is a class method.
    end
  `));

  it("reports private with a class method's name", () =>
    checkBroken(`
    class Stencil
      def self.tidy = 1
      private :tidy
              ^^^^^ error ineffective-private
    end
  `));

  it("reports private :new", () =>
    checkBroken(`
    class Stencil
      private :new
              ^^^^ error ineffective-private
    end
  `));

  it("reports a method that a script expects to be private", () =>
    checkBroken(`
    class Stencil
      private
      def self.tidy = 1
               ^^^^ warning ineffective-private
    end
    begin
      Stencil.tidy
      raise "public"
    rescue NoMethodError
    end
  `));

  it("informs where another method relies on it", () =>
    checkWorking(`
    class Stencil
      def fill = self.class.tidy
      private
      def self.tidy = 1
               ^^^^ information ineffective-private: \`private\` applies to instance methods alone. \`tidy\` is called with a receiver,
    end
    Stencil.new.fill
  `));

  it("leaves alone methods that are hidden, hooks, and what follows public", () =>
    checkWorking(`
    class Stencil
      private
      def self.inherited(subclass) = super
      def self.tidy = 1
      private_class_method :tidy
      private_class_method def self.trim = 1
      def self.clip = 1
      singleton_class.send(:private, :clip)
      def self.shown = 1
      public_class_method :shown
      public
      def self.fill = 1
      private def helper = 1
      def self.open = 1
      class << self
        private
        def hidden = 1
      end
    end
  `));

  it("leaves alone a reopened class, which starts public", () =>
    checkWorking(`
    class Stencil
      private
      def helper = 1
    end
    class Stencil
      def self.fill = 1
    end
  `));

  it("informs of one that stands among private instance methods, and that a test calls", () =>
    void checkFindings(`
    #- lib/stencil.rb
    class Stencil
      private
      def helper = 1
      def self.seed = 1
               ^^^^ information ineffective-private: \`seed\` is called with a receiver
    end
    #- spec/stencil_spec.rb
    describe Stencil do
      before { Stencil.seed }
    end
  `));

  it("is information if a block in a method needs it to be public", () =>
    checkWorking(`
    class Paths
      def tidy_all(contexts)
        contexts.map { |context| context.instance_eval { Paths.squeeze(self) } }
      end

      private

      def self.squeeze(path) = path.squeeze("/")
               ^^^^^^^ information ineffective-private
    end
    raise unless Paths.new.tidy_all("a//b".split) == ["a/b"]
  `));

  it("leaves alone an override of a public class method, and reports one of a private one", () =>
    checkBroken(`
    class Screen
      def self.kind = :generic
      private_class_method def self.seed = 1
    end
    class ParcelScreen < Screen
      private
      def self.kind = :parcels
      def self.seed = 2
               ^^^^ warning ineffective-private: \`ParcelScreen.seed\` stays public
    end
    raise if ParcelScreen.respond_to?(:seed)
  `));
});
