import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("shared-mutable-default", () => {
  it("reports a change in a subclass's body, and from outside", () =>
    checkBroken(`
    require "active_support/all"
    class Report
      class_attribute :columns, :options
      self.columns = [:id]
      self.options = {}
    end
    class Sales < Report
      columns << :total
      ^^^^^^^ warning shared-mutable-default: for \`Sales\`, but the object is that of \`Report\`
    end
    Sales.options[:wide] = true
          ^^^^^^^ warning shared-mutable-default
    raise unless Report.columns == [:id]
  `));

  it("reports a macro that works through a local, or assigns only afterwards", () =>
    checkBroken(`
    require "active_support/all"
    module Hooks
      def self.included(base)
        base.class_attribute :hooks, :tags, default: []
        base.extend(ClassMethods)
      end
      module ClassMethods
        def hook(name)
          list = hooks
                 ^^^^^ warning shared-mutable-default
          list.push(name)
        end
        def tag(name) = self.tags = tags << name
                                    ^^^^ warning shared-mutable-default
      end
    end
    class Base; include Hooks; end
    class Child < Base; hook :a; tag :b; end
    raise unless Base.hooks.empty?
  `));

  it("reports an element of a shallow copy", () =>
    checkBroken(`
    require "active_support/all"
    class Base
      class_attribute :callbacks, default: { save: [] }
      def self.on(event, name)
        self.callbacks = callbacks.dup
        callbacks[event] << name
        ^^^^^^^^^ warning shared-mutable-default
      end
    end
    class Child < Base; on :save, :log; end
    raise unless Base.callbacks[:save].empty?
  `));

  it("reports an inherited hook that hands on its own object through a writer", () =>
    checkBroken(`
    class Base
      class << self
        attr_accessor :steps
        def inherited(child)
          child.steps = steps
                ^^^^^ warning shared-mutable-default: the very array that \`Base\` has
        end
      end
      self.steps = []
    end
    class Child < Base; steps << :a; end
    raise unless Base.steps.empty?
  `));

  it("reports a shallow copy in inherited", () =>
    checkBroken(`
    class Base
      @rules = { create: [] }
      def self.rules = @rules
      def self.rule(event, name) = @rules[event] << name
      def self.inherited(child) = child.instance_variable_set(:@rules, @rules.dup)
                                        ^^^^^^^^^^^^^^^^^^^^^ warning shared-mutable-default: a shallow copy
    end
    class Child < Base; rule :create, :a; end
    raise unless Base.rules[:create].empty?
  `));

  it("reports code that nothing runs at load time", () =>
    checkWorking(`
    require "active_support/all"
    class Base; class_attribute :scopes, default: []; end
    class Child < Base
      def self.setup = scopes << :all
                       ^^^^^^ warning shared-mutable-default
    end
  `));

  it("leaves alone a copy, the holder itself, a cache and a registry", () =>
    checkWorking(`
    require "active_support/all"
    class Base
      class_attribute :a, :b, :c, default: nil
      class_attribute :cache, :registry, default: {}
      self.a = []
      self.b = []
      self.c = []
      a << 1
      def self.inherited(child) = child.a = a.dup
      def self.add(item)
        self.b = b.dup
        b << item
      end
      def self.square(n) = cache[n] ||= n * n
      def self.handles(key) = registry[key] = self
    end
    class Child < Base; a << 2; add 2; self.c += [2]; c << 3; square 2; handles :x; end
    raise unless [Base.a, Base.b, Base.c] == [[1], [], []]
  `));

  it("leaves alone an object that is handed down and only read", () =>
    checkWorking(`
    class Base
      @units = [:m]
      def self.units = @units
      def self.inherited(child) = child.instance_variable_set(:@units, @units)
    end
    class Child < Base; end
    Base.units << :km
    raise unless Child.units == %i[m km]
  `));

  it("leaves alone the copies that subclasses made before the attribute was declared again", () =>
    checkWorking(`
    require "active_support/all"
    module Options
      def self.extended(base)
        base.class_attribute :settings
        base.settings = {}
      end

      def options(given)
        self.settings = settings.dup
        given.each { |name, value| settings[name] = value }
      end
    end
    class Base; extend Options; end
    class Fast < Base; options speed: 1; end
    class Slow < Base; options delay: 1; end
    Base.extend Options
    raise unless [Base, Fast, Slow].map(&:settings) == [{}, { speed: 1 }, { delay: 1 }]
  `));
});
