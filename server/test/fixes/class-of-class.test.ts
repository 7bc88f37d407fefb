import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";

describe("the fixes of class-of-class", () => {
  it("is safe where the call raised", () =>
    checkFix(
      `
    class Turbine
      def self.blades = 3
      def self.describe = self.class.blades
    end
    Turbine.describe
  `,
      `
    class Turbine
      def self.blades = 3
      def self.describe = blades
    end
    Turbine.describe
  `,
    ));

  it("keeps self before a constant", () =>
    checkFix(
      `
    class Turbine
      BLADES = 3
      def self.blades = self.class::BLADES
    end
    Turbine.blades
  `,
      `
    class Turbine
      BLADES = 3
      def self.blades = self::BLADES
    end
    Turbine.blades
  `,
      { safe: false },
    ));

  it("drops .class from a macro for instances", () =>
    checkFix(
      `
    class Turbine
      def self.field(name)
        self.class.send(:define_method, name) { 1 }
      end
      field :blades
    end
    Turbine.new.blades
  `,
      `
    class Turbine
      def self.field(name)
        self.send(:define_method, name) { 1 }
      end
      field :blades
    end
    Turbine.new.blades
  `,
      { safe: false },
    ));

  it("writes singleton_class for a macro whose methods are called on the class", () =>
    checkFix(
      `
    class Turbine
      def self.setting(name)
        self.class.send(:attr_accessor, name)
      end
      setting :blades
    end
    Turbine.blades = 3
    raise if String.respond_to?(:blades)
  `,
      `
    class Turbine
      def self.setting(name)
        singleton_class.send(:attr_accessor, name)
      end
      setting :blades
    end
    Turbine.blades = 3
    raise if String.respond_to?(:blades)
  `,
      { safe: false },
    ));

  it("tests self in a method for both sides", () =>
    checkFix(
      `
    module Tagged
      def tag = self.class.name
    end
    class Turbine
      include Tagged
      extend Tagged
    end
    raise unless [Turbine.tag, Turbine.new.tag] == %w[Turbine Turbine]
  `,
      `
    module Tagged
      def tag = (is_a?(Module) ? self : self.class).name
    end
    class Turbine
      include Tagged
      extend Tagged
    end
    raise unless [Turbine.tag, Turbine.new.tag] == %w[Turbine Turbine]
  `,
      { safe: false },
    ));

  it("drops .class from a hook's parameter", () =>
    checkFix(
      `
    module Tagged
      def self.included(base)
        base.class.attr_reader :tag
      end
    end
    class Turbine; include Tagged; end
    Turbine.new.tag
  `,
      `
    module Tagged
      def self.included(base)
        base.attr_reader :tag
      end
    end
    class Turbine; include Tagged; end
    Turbine.new.tag
  `,
      { safe: false },
    ));
});
