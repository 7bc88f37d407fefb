import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("class-of-class", () => {
  it("reports a class method that is called through self.class", () =>
    checkBroken(`
    class Turbine
      def self.blades = 3
      def self.describe = self.class.blades
                          ^^^^^^^^^^ error class-of-class: \`self\` is already \`Turbine\` here, so \`self.class\` is \`Class\`, and \`Class.blades\`
    end
    Turbine.describe
  `));

  it("reports self.class.new in class << self", () =>
    checkBroken(`
    class Turbine
      class << self
        def build = self.class.new
                    ^^^^^^^^^^ warning class-of-class: \`self\` is already \`Turbine\` here, so \`self.class\` is \`Class\`.
      end
    end
    raise unless Turbine.build.is_a?(Turbine)
  `));

  it("reports a constant that is looked up through self.class", () =>
    checkBroken(`
    class Turbine
      BLADES = 3
      def self.blades = self.class::BLADES
                        ^^^^^^^^^^ warning class-of-class
    end
    Turbine.blades
  `));

  it("reports class_methods and an included block", () =>
    checkBroken(`
    require "active_support/all"
    module Tagged
      extend ActiveSupport::Concern
      included do
        @tag = self.class.name
               ^^^^^^^^^^ warning class-of-class
      end
      class_methods do
        def tag = self.class.to_s
                  ^^^^^^^^^^ warning class-of-class
      end
    end
    class Turbine; include Tagged; end
    raise unless Turbine.tag == "Turbine"
  `));

  it("reports a macro that defines instance methods", () =>
    checkBroken(`
    class Turbine
      def self.field(name)
        self.class.send(:define_method, name) { 1 }
        ^^^^^^^^^^ warning class-of-class: \`self\` is already \`Turbine\` here, so \`self.class\` is \`Class\`, and \`define_method\`
      end
      field :blades
    end
    Turbine.new.blades
  `));

  it("reports a macro that defines class methods", () =>
    checkBroken(`
    class Turbine
      def self.setting(name)
        self.class.send(:attr_accessor, name)
        ^^^^^^^^^^ warning class-of-class
      end
      setting :blades
    end
    Turbine.blades = 3
    raise if String.respond_to?(:blades)
  `));

  it("reports a module's own method", () =>
    checkBroken(`
    module Tagged
      def self.tag = self.class.name
                     ^^^^^^^^^^ warning class-of-class
    end
    raise unless Tagged.tag == "Tagged"
  `));

  it("reports a module that extends itself", () =>
    checkBroken(`
    module Tagged
      extend self
      def tag = self.class.name
                ^^^^^^^^^^ warning class-of-class
    end
    raise unless Tagged.tag == "Tagged"
  `));

  it("reports a mixin that serves both sides", () =>
    checkBroken(`
    module Tagged
      def tag = self.class.name
                ^^^^^^^^^^ warning class-of-class
    end
    class Turbine
      include Tagged
      extend Tagged
    end
    raise unless [Turbine.tag, Turbine.new.tag] == %w[Turbine Turbine]
  `));

  it("reports base.class in a hook", () =>
    checkBroken(`
    module Tagged
      def self.included(base)
        base.class.attr_reader :tag
        ^^^^^^^^^^ warning class-of-class
      end
    end
    class Turbine; include Tagged; end
    Turbine.new.tag
  `));

  it("reports self.class in a hook", () =>
    checkBroken(`
    module Tagged
      def self.included(base)
        self.class.attr_accessor :tag
        ^^^^^^^^^^ warning class-of-class: \`self\` is already \`Tagged\` here, so \`self.class\` is \`Module\`, and \`attr_accessor\`
      end
    end
    class Turbine; include Tagged; end
    Turbine.new.tag
  `));

  it("reports a class that is named", () =>
    checkBroken(`
    class Turbine
      def self.blades = 3
    end
    Turbine.class.blades
    ^^^^^^^^^^^^^ error class-of-class
  `));

  it("reports a branch of a mixin that serves both sides", () =>
    checkBroken(`
    module Tagged
      def tags(list) = list.map { |item| "#{self.class.name}:#{item}" }
                                            ^^^^^^^^^^ warning class-of-class
    end
    class Turbine
      include Tagged
      extend Tagged
    end
    raise unless Turbine.tags([1]) == ["Turbine:1"]
  `));

  it("reports a macro that mixes into Class", () =>
    checkBroken(`
    module Named; def label = 1; end
    class Turbine
      def self.named = self.class.include(Named)
                       ^^^^^^^^^^ warning class-of-class
      named
    end
    Turbine.new.label
  `));

  it("reports a define_singleton_method block", () =>
    checkBroken(`
    class Turbine
      define_singleton_method(:tag) { self.class.name }
                                      ^^^^^^^^^^ warning class-of-class
    end
    raise unless Turbine.tag == "Turbine"
  `));

  it("leaves alone tests of which it is", () =>
    checkWorking(`
    module Tagged
      def tag = self.class == Class ? name : self.class.name
      def owner = (Class === self ? self : self.class)
      def kind
        return self if is_a?(Module)
        self.class
      end
      def label
        case self
        when Module then name
        else self.class.name
        end
      end
      def title
        klass = self.class
        klass == Class ? name : klass.name
      end
    end
    class Turbine
      include Tagged
      extend Tagged
    end
    [Turbine.tag, Turbine.owner, Turbine.kind, Turbine.label, Turbine.title]
  `));

  it("leaves alone blocks that become instance methods", () =>
    checkWorking(`
    class Turbine
      def self.field(name)
        define_method(name) { self.class.name }
        validate { self.class.name }
      end
      def self.validate(&block) = @check = block
      field :kind
    end
    Turbine.new.kind
  `));

  it("leaves alone a mixin's method that only instances use", () =>
    checkWorking(`
    module Tagged
      def tag = self.class.name
      def version = 1
    end
    class Turbine
      include Tagged
      extend Tagged
    end
    [Turbine.version, Turbine.new.tag]
  `));

  it("leaves alone a subclass of Module", () =>
    checkWorking(`
    class Fields < Module
      def self.prefix = "a"
      def label = self.class.prefix
    end
    Fields.new.label
  `));

  it("leaves alone a module that extends objects", () =>
    checkWorking(`
    module Tagged
      def self.extended(object) = object.class.name
      def tag = self.class.name
    end
    Object.new.extend(Tagged).tag
  `));

  it("reports a hook that asks for the name of its host's class", () =>
    checkBroken(`
    module Listed
      NAMES = []
      def self.included(base) = NAMES << base.class.name
                                         ^^^^^^^^^^ warning class-of-class
    end
    class Book; include Listed; end
    raise unless Listed::NAMES == ["Book"]
  `));

  it("only informs of a key in a table that each class has for itself", () =>
    checkWorking(`
    class Tariff
      def self.bands = (@bands ||= {}) && (@bands[self.class] ||= [name])
                                                  ^^^^^^^^^^ information class-of-class
    end
    class Night < Tariff; end
    raise unless Tariff.bands + Night.bands == %w[Tariff Night]
  `));

  it("reports a key in a table that the classes share", () =>
    checkBroken(`
    class Tariff
      BANDS = {}
      def self.bands = BANDS[self.class] ||= [name]
                             ^^^^^^^^^^ warning class-of-class
    end
    class Night < Tariff; end
    raise unless Tariff.bands + Night.bands == %w[Tariff Night]
  `));

  it("leaves alone a choice between self and self.class, whatever decides it", () =>
    checkWorking(`
    class Turbine
      def self.blades = 3
      def self.owner(side) = side == :instance ? self.class : self
      def self.count(side)
        if side == :class
          self.blades
        else
          self.class.blades
        end
      end
    end
    raise unless Turbine.owner(:class) == Turbine && Turbine.count(:class) == 3
  `));

  it("reports self.class in a branch whose alternative is something else", () =>
    checkBroken(`
    class Turbine
      def self.label(short) = short ? "T" : self.class.name
                                            ^^^^^^^^^^ warning class-of-class
    end
    raise unless Turbine.label(false) == "Turbine"
  `));
});
