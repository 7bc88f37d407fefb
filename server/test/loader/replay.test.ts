import { describe, it } from "vitest";
import { checkAgainstRuby } from "./against-ruby";

describe("constants", () => {
  it("looks in the lexical scopes before the ancestors, and a compact name opens no scope", () =>
    checkAgainstRuby(
      `
    module Mix; end
    module Shop
      module Mix; end
      class Base; module Mix; end; end
      class Nested < Base; include Mix; end
    end
    class Shop::Compact; include Mix; end
    class Shop::Heir < Shop::Base; include Mix; end
    class Shop::Rooted < Shop::Base; include ::Mix; end
  `,
      ["Shop::Nested", "Shop::Compact", "Shop::Heir", "Shop::Rooted"],
    ));

  it("keeps the lexical scope in a block, and changes it in a string", () =>
    checkAgainstRuby(
      `
    module Mix; end
    class A; module Mix; end; end
    class B; module Mix; end; end
    A.class_eval { include Mix }
    B.class_eval "include Mix"
  `,
      ["A", "B"],
    ));

  it("follows aliases, const_set and const_get, and names what was anonymous", () =>
    checkAgainstRuby(
      `
    module Long; module Inner; end; end
    Short = Long
    outer = Module.new
    outer.const_set(:Made, Module.new)
    Named = outer
    class A
      include Short::Inner, Named::Made
      %w[Long].each { |name| extend Object.const_get(name) }
    end
  `,
      ["A", "Short"],
    ));

  it("follows require, require_relative and a reopened class", () =>
    checkAgainstRuby(
      `
    #- main.rb
    require "z"
    require_relative "lib/a"
    #- lib/a.rb
    module A; end
    class Host; include A; end
    #- lib/z.rb
    module Z; end
    class Host; include Z; end
  `,
      ["Host"],
    ));
});

describe("hooks and macros", () => {
  it("binds arguments, defaults, keywords and blocks", () =>
    checkAgainstRuby(
      `
    module A; end
    module B; end
    module C; end
    module Macro
      def acts_as(first = A, *others, verb: :include, **options, &block)
        send(verb, first, *others)
        extend options[:with] if options.key?(:with)
        class_eval(&block) if block_given?
      end
    end
    class One; extend Macro; acts_as; end
    class Two; extend Macro; acts_as(B, A, verb: :prepend, with: C) { include C }; end
  `,
      ["One", "Two"],
    ));

  it("decides conditions and early returns", () =>
    checkAgainstRuby(
      `
    module ForClass; end
    module ForModule; end
    module Mix
      def self.included(base)
        case base
        when Class then base.extend(ForClass)
        else return base.extend(ForModule)
        end
        base.include(Comparable) unless RUBY_VERSION < "3"
      end
    end
    class A; include Mix; end
    module B; include Mix; end
  `,
      ["A", "B"],
      ["clamp"],
    ));

  it("runs Ruby's own methods through their aliases", () =>
    checkAgainstRuby(
      `
    module Mix; end
    module Wrapped
      class << self
        alias plain_append_features append_features
        def append_features(base) = plain_append_features(base)
      end
    end
    class A
      singleton_class.alias_method :field, :attr_accessor
      singleton_class.alias_method :front, :prepend
      include Wrapped
      front Mix
      field :x
    end
  `,
      ["A"],
      ["x", "x="],
    ));

  it("follows a builder that is a subclass of Module", () =>
    checkAgainstRuby(
      `
    module Extra; end
    class Builder < Module
      def initialize(name)
        @name = name
        define_method(name) {}
      end
      def included(base)
        base.extend(Extra)
        base.define_singleton_method("#{@name}_count") {}
      end
    end
    class A; include Builder.new(:item); end
  `,
      ["A"],
      ["item", "item_count"],
    ));

  it("follows a plugin system that keeps its modules in a hash", () =>
    checkAgainstRuby(
      `
    module Plugins
      @all = {}
      def self.register(name, plugin) = @all[name] = plugin
      def self.fetch(name) = @all.fetch(name)
      module Audit
        module InstanceMethods; end
        module ClassMethods; end
        Plugins.register(:audit, self)
      end
    end
    class Model
      def self.plugin(name)
        plugin = Plugins.fetch(name)
        include plugin::InstanceMethods if defined?(plugin::InstanceMethods)
        extend plugin::ClassMethods if plugin.const_defined?(:ClassMethods)
      end
    end
    class Album < Model; plugin :audit; end
  `,
      ["Album"],
    ));

  it("makes classes with Class.new, Struct.new and Data.define", () =>
    checkAgainstRuby(
      `
    module Mix; end
    class Base; def self.inherited(child) = child.include(Mix); end
    Made = Class.new(Base) { def x; end }
    Point = Struct.new(:x) { include Mix }
    Size = Data.define(:x)
    class Heir < Struct.new(:x); end
  `,
      ["Made", "Point", "Size", "Heir"],
      ["x", "x="],
    ));

  it("takes no ancestors or methods from a refinement", () =>
    checkAgainstRuby(
      `
    class A; end
    module Refining; refine(A) { def x; end }; end
    using Refining
  `,
      ["A", "Refining"],
      ["x"],
    ));
});

describe("method tables", () => {
  it("keeps visibility, aliases and removals", () =>
    checkAgainstRuby(
      `
    class Base
      def a; end
      def b; end
      def c; end
    end
    class Heir < Base
      undef b
      def c; end
      remove_method :c
      private
      attr_accessor :d
      def self.e; end
      alias f d
      protected def g; end
      public
      def h; end
      private_class_method def self.i; end
    end
  `,
      ["Heir"],
      ["a", "b", "c", "d", "d=", "e", "f", "g", "h", "i"],
    ));

  it("follows module_function and extend self", () =>
    checkAgainstRuby(
      `
    module Tools
      def a; end
      def b; end
      module_function :a
      module_function
      def c; end
    end
    module Selfish; extend self; def a; end; end
  `,
      ["Tools", "Selfish"],
      ["a", "b", "c"],
    ));

  it("puts a top-level def and include on Object", () =>
    checkAgainstRuby(
      `
    module Everywhere; def a; end; end
    include Everywhere
    def b; end
    class A; end
  `,
      ["A"],
      ["a", "b"],
    ));

  it("models Forwardable", () =>
    checkAgainstRuby(
      `
    require "forwardable"
    class A
      extend Forwardable
      def_delegator :@x, :size, :a
      def_delegators :@x, :b, :c
      delegate [:d] => :@x
    end
    module B; extend SingleForwardable; def_delegator :A, :a; end
  `,
      ["A", "B"],
      ["a", "b", "c", "d"],
    ));
});

describe("ActiveSupport without its source", () => {
  it("defers a Concern's dependencies to the first host that is no Concern", () =>
    checkAgainstRuby(
      `
    module Late; end
    module Inner
      extend ActiveSupport::Concern
      included { include Late }
      class_methods { def a; end }
    end
    module Outer
      extend ActiveSupport::Concern
      include Inner
      prepended { def b; end }
      module ClassMethods; end
    end
    class A; include Outer; end
    class B; prepend Outer; end
  `,
      ["Outer", "A", "B"],
      ["a", "b"],
    ));

  it("defines accessors and delegators on the right sides", () =>
    checkAgainstRuby(
      `
    class A
      mattr_accessor :a
      cattr_reader :b, instance_reader: false
      class_attribute :c, instance_writer: false
      delegate :d, to: :a
      delegate :e, to: :a, prefix: true
    end
  `,
      ["A"],
      ["a", "a=", "b", "c", "c=", "d", "e", "a_e"],
    ));
});
