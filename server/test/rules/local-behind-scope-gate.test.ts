import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("local-behind-scope-gate", () => {
  it("reports a parameter in a nested def", () =>
    checkBroken(`
    module Fields
      def field(label)
        def describe = label
                       ^^^^^ error local-behind-scope-gate: \`def\` starts a new scope, in which the outer parameter \`label\` does not
      end
    end
    class Form
      extend Fields
      field :name
    end
    Form.describe
  `));

  it("reports the parameter of a hook in class << base", () =>
    checkBroken(`
    module Named
      def self.included(base)
        class << base
          define_method(:origin) { base }
                                   ^^^^ error local-behind-scope-gate
        end
      end
    end
    class User; include Named; end
    User.origin
  `));

  it("reports a def inside class << self, two gates deep", () =>
    checkBroken(`
    class Comet
      def self.period(years)
        class << self
          def years_left = years - 1
                           ^^^^^ error local-behind-scope-gate
        end
      end
      period 76
    end
    Comet.years_left
  `));

  it("reports a def in a class_eval block", () =>
    checkBroken(`
    module Fields
      def field(label)
        class_eval do
          def describe = label
                         ^^^^^ error local-behind-scope-gate
        end
      end
    end
    class Form
      extend Fields
      field :name
    end
    Form.new.describe
  `));

  it("reports a def in Class.new", () =>
    checkBroken(`
    def build(greeting)
      Class.new do
        def greet = greeting
                    ^^^^^^^^ error local-behind-scope-gate
      end
    end
    build("hi").new.greet
  `));

  it("reports a block parameter in a def", () =>
    checkBroken(`
    class Lamp
      %w[red].each do |colour|
        def shine = colour
                    ^^^^^^ error local-behind-scope-gate
      end
    end
    Lamp.new.shine
  `));

  it("reports a local of a class body", () =>
    checkBroken(`
    class Lamp
      watts = 60
      def power = watts
                  ^^^^^ error local-behind-scope-gate: \`def\` starts a new scope, in which the outer local variable \`watts\` does
    end
    Lamp.new.power
  `));

  it("reports a top-level local in a class body and in a method", () =>
    checkBroken(`
    watts = 60
    class Lamp
      POWER = watts
              ^^^^^ error local-behind-scope-gate: \`class\` starts a new scope, in which the outer local variable \`watts\` does
    end
    def power = watts
                ^^^^^ error local-behind-scope-gate
  `));

  it("reports a singleton method of an object", () =>
    checkBroken(`
    def decorate(object, suffix)
      def object.label = suffix
                         ^^^^^^ error local-behind-scope-gate
      object
    end
    decorate(Object.new, "!").label
  `));

  it("warns where the object is not known", () => {
    checkFindings(`
      def decorate(object, suffix)
        class << object
          attr_accessor suffix
                        ^^^^^^ warning local-behind-scope-gate
        end
      end
    `);
  });

  it("is the one finding where the other side has such a method", () =>
    checkBroken(`
    class Lamp
      def self.watts = 1
      def self.rate(watts)
        class_eval do
          def power = watts
                      ^^^^^ error local-behind-scope-gate
        end
      end
      rate 60
    end
    Lamp.new.power
  `));

  it("reports an outer local that is added to", () =>
    checkBroken(`
    total = 0
    class Till
      def ring(amount)
        total += amount
        ^^^^^ error local-behind-scope-gate: This \`total\` is a new local variable and nil, so it raises NoMethodError:
      end
    end
    Till.new.ring(1)
  `));

  it("reports a class that a macro opens for a name of its own", () =>
    checkBroken(`
    module Settings
      def setting(key, default)
        class << self
          attr_accessor key
                        ^^^ error local-behind-scope-gate
        end
      end
    end
    class Shop
      extend Settings
      setting :rate, 3
    end
  `));

  it("reports def self. in a macro that also defines computed names", () =>
    checkBroken(`
    module Settings
      def setting(key, default)
        define_method(key) { default }
        def self.fallback = default
                            ^^^^^^^ error local-behind-scope-gate
      end
    end
    class Shop
      extend Settings
      setting :rate, 3
    end
    Shop.fallback
  `));

  it("reports a block parameter that the nested def yields to", () =>
    checkBroken(`
    class Shop
      def self.on_sale(&handler)
        def sell = handler.call
                   ^^^^^^^ error local-behind-scope-gate
      end
      on_sale { 1 }
    end
    Shop.new.sell
  `));

  it("leaves alone a method of that name", () =>
    checkWorking(`
    class Lamp
      def self.rate(watts)
        attr_accessor :watts
        class_eval do
          def power = watts
        end
      end
      rate 60
    end
    Lamp.new.power
  `));

  it("leaves alone blocks, which are closures", () =>
    checkWorking(`
    class Lamp
      def self.rate(watts)
        singleton_class.class_eval { define_method(:power) { watts } }
      end
      rate 60
    end
    Lamp.power
  `));

  it("leaves alone a class whose ancestors were not read", () => {
    checkFindings(`
      params = { a: 1 }
      puts params
      class LampsController < ApplicationController
        def show = params
      end
    `);
  });

  it("leaves alone a helper beside let", () => {
    checkFindings(`
      RSpec.describe "lamps" do
        [1, 2].each do |watts|
          let(:watts) { 1 }
          def power = watts
        end
      end
    `);
  });
});
