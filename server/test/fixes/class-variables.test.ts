import { describe, it } from "vitest";
import { checkFix, checkNoFix } from "../support/fixes";

/** Two hosts and a subclass, each of which makes its own call. The program prints `read` for all three, and for a subclass that makes none. */
function family(mix, [a, b, c], read) {
  return `
    #- main.rb
    require_relative "mixin"
    class A; ${mix}; ${a}; end
    class B; ${mix}; ${b}; end
    class C < A; ${c}; end
    class D < A; end
    print [A, B, C, D].map { |host| host.${read} }.inspect
    #- mixin.rb`;
}

const check = (program, before, after, options) =>
  checkFix(program + before, `\n    #- mixin.rb${after}`, { safe: false, ...options });

describe("@@x to per-class state", () => {
  it("gives a subclass a copy of its parent's list, and keeps the comment", () =>
    check(
      family("include Serviced", ["service :a", "service :b", "service :c"], "parts"),
      `
    module Serviced
      def self.included(host) = host.extend(ClassMethods)

      module ClassMethods
        # In order of urgency.
        @@parts = []

        def service(part)
          @@parts << part
        end

        def parts
          @@parts
        end
      end
    end
  `,
      `
    module Serviced
      def self.included(host) = host.extend(ClassMethods)

      module ClassMethods
        def service(part)
          parts << part
        end

        def parts
          # In order of urgency.
          @parts ||= superclass.respond_to?(:parts) ? superclass.parts.dup : []
        end
      end
    end
  `,
      { output: "[[:a], [:b], [:a, :c], [:a]]" },
    ));

  it("lets a subclass override with false, under a name that is free", () =>
    check(
      family("extend Strict", ["strict 1", "strict 2", "strict false"], "strict"),
      `
    module Strict
      @@strict = true

      def strict(value = nil)
        value.nil? ? @@strict : @@strict = value
      end
    end
  `,
      `
    module Strict
      def strict_value
        return @strict_value if defined?(@strict_value)

        superclass.respond_to?(:strict_value) ? superclass.strict_value : true
      end

      def strict(value = nil)
        value.nil? ? strict_value : @strict_value = value
      end
    end
  `,
      { output: "[1, 2, false, 1]" },
    ));

  it("copies the lists inside a hash", () =>
    check(
      family("extend Hooks", ["on :save, 1", "on :save, 2", "on :save, 3"], "hooks[:save]"),
      `
    module Hooks
      def on(event, name)
        @@hooks ||= {}
        (@@hooks[event] ||= []) << name
      end

      def hooks = @@hooks
    end
  `,
      `
    module Hooks
      def on(event, name)
        (hooks[event] ||= []) << name
      end

      def hooks
        @hooks ||= superclass.respond_to?(:hooks) ? superclass.hooks.transform_values(&:dup) : {}
      end
    end
  `,
      { output: "[[1], [2], [1, 3], [1]]" },
    ));

  it("lets each class work out its own memo", () =>
    check(
      family("extend Spool", ["", "", ""], "folder"),
      `
    module Spool
      def folder = @@folder ||= name.downcase
    end
  `,
      `
    module Spool
      def folder = @folder ||= name.downcase
    end
  `,
      { output: '["a", "b", "c", "d"]' },
    ));

  it("adds class methods and their hook for instance methods", () =>
    check(
      family("include Glazed", ["new.glaze = 1", "new.glaze = 2", "new.glaze = 3"], "new.label"),
      `
    module Glazed
      def glaze=(colour)
        @@glaze = colour
      end

      def label = "#@@glaze"
    end
  `,
      `
    module Glazed
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        attr_writer :glaze

        def glaze
          return @glaze if defined?(@glaze)

          superclass.glaze if superclass.respond_to?(:glaze)
        end
      end

      def glaze=(colour)
        self.class.glaze = colour
      end

      def label = "#{self.class.glaze}"
    end
  `,
      { output: '["1", "2", "3", "1"]' },
    ));

  it("starts each class's count afresh", () =>
    check(
      family("extend Hits", ["2.times { hit }", "hit", "hit"], "hits"),
      `
    module Hits
      @@hits = 0

      def hit = @@hits += 1

      def hits
        @@hits
      end
    end
  `,
      `
    module Hits
      attr_writer :hits

      def hit = self.hits += 1

      def hits
        @hits ||= 0
      end
    end
  `,
      { output: "[2, 1, 1, 0]" },
    ));

  it("serves a host that is a module", () =>
    checkFix(
      `
    module Sized
      def size(value) = @@size = value
      def current = @@size
    end
    module Small; extend Sized; size 1; end
    module Empty; extend Sized; end
    print [Small.current, Empty.current].inspect
  `,
      `
    module Sized
      def size(value) = @current = value
      def current
        return @current if defined?(@current)

        superclass.current if is_a?(Class) && superclass.respond_to?(:current)
      end
    end
    module Small; extend Sized; size 1; end
    module Empty; extend Sized; end
    print [Small.current, Empty.current].inspect
  `,
      { safe: false, output: "[1, nil]" },
    ));

  it("offers class_attribute in a Concern, and assigns in place of changing", () =>
    check(
      family("include Tagged", ["tag :a", "tag :b", "tag :c"], "tags"),
      `
    require "active_support/all"

    module Tagged
      extend ActiveSupport::Concern

      class_methods do
        def tags = @@tags ||= []

        def tag(name)
          tags << name
        end
      end
    end
  `,
      `
    require "active_support/all"

    module Tagged
      extend ActiveSupport::Concern

      included do
        class_attribute :tags, instance_accessor: false, default: []
      end

      class_methods do
        def tag(name)
          self.tags += [name]
        end
      end
    end
  `,
      { title: "class_attribute", output: "[[:a], [:b], [:a, :c], [:a]]" },
    ));

  it("requires class_attribute where only a part of ActiveSupport is loaded", () =>
    check(
      family("extend Options", ["set :x, 1", "set :x, 2", "set :y, 3"], "options.values"),
      `
    require "active_support"

    module Options
      @@options = {}

      def set(key, value) = @@options[key] = value

      def options = @@options
    end
  `,
      `
    require "active_support"
    require "active_support/core_ext/class/attribute"

    module Options
      def self.extended(base)
        base.class_attribute :options, instance_accessor: false, default: {}
      end

      def set(key, value) = self.options = options.merge(key => value)
    end
  `,
      { title: "class_attribute", output: "[[1], [2], [1, 3], [1]]" },
    ));

  it("offers no class_attribute without ActiveSupport", () =>
    checkNoFix(
      `${family("extend Sized", ["size 1", "size 2", ""], "current")}
    module Sized
      def size(value) = @@size = value
      def current = @@size
    end
  `,
      { title: "class_attribute" },
    ));

  it("keeps the variable as a default that the module itself sets", () =>
    check(
      family("extend Paths", ["path :a", "path :b", "path :c"], "paths"),
      `
    module Paths
      @@paths = []
      def self.everywhere(path) = @@paths << path
      everywhere :lib

      def path(name) = @@paths << name

      def paths
        @@paths
      end
    end
  `,
      `
    module Paths
      @@paths = []
      def self.everywhere(path) = @@paths << path
      everywhere :lib

      def path(name) = paths << name

      def paths
        @paths ||= superclass.respond_to?(:paths) ? superclass.paths.dup : @@paths.dup
      end
    end
  `,
      { output: "[[:lib, :a], [:lib, :b], [:lib, :a, :c], [:lib, :a]]" },
    ));

  it("takes out a hook that only set the first value", () =>
    check(
      family("extend Steps", ["step 1", "step 2", "step 3"], "steps"),
      `
    module Steps
      def self.extended(_base)
        @@steps = [] unless defined?(@@steps)
      end

      def step(number) = @@steps.push(number)

      def steps
        @@steps
      end
    end
  `,
      `
    module Steps
      def step(number) = steps.push(number)

      def steps
        @steps ||= superclass.respond_to?(:steps) ? superclass.steps.dup : []
      end
    end
  `,
      { output: "[[1], [2], [1, 3], [1]]" },
    ));

  it("offers no value for each class if the module itself reads what only its hosts set", () =>
    checkNoFix(
      `${family("extend Sized", ["size 1", "size 2", ""], "current")}
    module Sized
      def self.last = @@size
      def size(value) = @@size = value
      def current = @@size
    end
    class E; extend Sized; end
    E.current
  `,
      { title: "own value" },
    ));

  it("serves hosts that assign the variable in their own bodies", () =>
    checkFix(
      `
    module Retrying
      @@tries = 3

      def tries = @@tries
    end
    class Upload; include Retrying; end
    class Ping; include Retrying; @@tries = 1; end
    print [Upload.new.tries, Ping.new.tries].inspect
  `,
      `
    module Retrying
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        def tries
          return @tries if defined?(@tries)

          superclass.respond_to?(:tries) ? superclass.tries : 3
        end
      end

      def tries = self.class.tries
    end
    class Upload; include Retrying; end
    class Ping; include Retrying; @tries = 1; end
    print [Upload.new.tries, Ping.new.tries].inspect
  `,
      { safe: false, output: "[3, 1]" },
    ));

  it("serves a module on both sides of its hosts that only classes call", () =>
    check(
      `
    #- main.rb
    require_relative "mixin"
    class A; include Sized; size 1; end
    class B; include Sized; size 2; end
    print [A.current, B.current].inspect
    #- mixin.rb`,
      `
    module Sized
      def self.included(base) = base.extend(self)

      def size(value) = @@size = value

      def current
        @@size
      end
    end
  `,
      `
    module Sized
      def self.included(base) = base.extend(self)

      def size(value) = @current = value

      def current
        return @current if defined?(@current)

        superclass.current if superclass.respond_to?(:current)
      end
    end
  `,
      { output: "[1, 2]" },
    ));

  it("turns a mattr_accessor that a macro sets into a class_attribute", () =>
    check(
      family("include Exported", ["exports :a", "exports :b", "exports :c"], "new.columns"),
      `
    require "active_support/all"

    module Exported
      extend ActiveSupport::Concern

      mattr_accessor :columns

      class_methods do
        def exports(*names)
          Exported.columns = names
        end
      end
    end
  `,
      `
    require "active_support/all"

    module Exported
      extend ActiveSupport::Concern

      included do
        class_attribute :columns
      end

      class_methods do
        def exports(*names)
          self.columns = names
        end
      end
    end
  `,
      { output: "[[:a], [:b], [:c], [:a]]" },
    ));

  it("hides no class method of ActiveRecord behind the new reader", () =>
    checkFix(
      `
    module Counted
      def bump(step) = @@count += step
      @@count = 0
    end
    class Order < ActiveRecord::Base; extend Counted; end
    class Cart < ActiveRecord::Base; extend Counted; end
  `,
      `
    module Counted
      attr_writer :count_value

      def count_value
        return @count_value if defined?(@count_value)

        superclass.is_a?(Counted) ? superclass.count_value : 0
      end

      def bump(step) = self.count_value += step
    end
    class Order < ActiveRecord::Base; extend Counted; end
    class Cart < ActiveRecord::Base; extend Counted; end
  `,
      { safe: false, runs: false },
    ));
});

describe("the near name of a class variable", () => {
  it("replaces every use of the misspelt name", () =>
    checkFix(
      `
    class Track
      @@gauges = [1435]
      def first = @@guages.first
      def count = "#@@guages"
    end
    print Track.new.first
  `,
      `
    class Track
      @@gauges = [1435]
      def first = @@gauges.first
      def count = "#@@gauges"
    end
    print Track.new.first
  `,
      { safe: false, output: "1435" },
    ));
});
