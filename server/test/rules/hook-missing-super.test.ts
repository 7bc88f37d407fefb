import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("hook-missing-super", () => {
  it("reports one mixin's inherited that cuts off another's", () =>
    checkBroken(`
    SEEN = []
    module Registry; def inherited(child) = SEEN << child; end
                         ^^^^^^^^^ related: This hook is cut off
    module Paging
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def inherited(child) = child.const_set(:SIZE, 1)
            ^^^^^^^^^ warning hook-missing-super: \`Registry#inherited\` never runs for subclasses of \`Model\`
      end
    end
    class Model; extend Registry; include Paging; end
          ^^^^^ related: \`Model\` is declared here
    class Album < Model; end
    raise if SEEN.empty?
  `));

  it("reports included over a home-made concern, and method_added", () =>
    checkBroken(`
    module Wiring; def included(base) = base.extend(self::ClassMethods); end
    module Sized
      extend Wiring
      def self.included(base) = base.attr_reader(:width)
               ^^^^^^^^ warning hook-missing-super: for hosts of \`Sized\`
      module ClassMethods; def size = 1; end
    end
    class Box
      include Sized
      def self.method_added(name) = (@names ||= []) << name
    end
    class Crate < Box
      define_singleton_method(:method_added) { |name| name.to_s }
                              ^^^^^^^^^^^^^ warning hook-missing-super: \`Box.method_added\`
    end
    raise unless Box.respond_to?(:size)
  `));

  it("is the one finding where the hook that is cut off would have set a variable", () =>
    checkBroken(`
    class Base
      def self.inherited(child) = child.instance_variable_set(:@fields, [])
      def self.fields = @fields
    end
    class Model < Base; def self.inherited(child) = child.const_set(:SIZE, 1); end
                                 ^^^^^^^^^ warning hook-missing-super
    class Album < Model; end
    Album.fields << :title
  `));

  it("reports a hook that takes a Concern's block", () =>
    checkBroken(`
    module Sized
      extend ActiveSupport::Concern
      def self.included(base) = base.attr_reader(:width)
               ^^^^^^^^ error hook-missing-super: raises ArgumentError
      included { attr_reader :size }
    end
  `));

  it("reports append_features that never mixes in", () =>
    checkBroken(`
    module Sized
      def self.append_features(base) = base.attr_reader(:width)
               ^^^^^^^^^^^^^^^ warning hook-missing-super: never joins the ancestors
      def size = 1
    end
    class Box; include Sized; end
    Box.new.size
  `));

  it("knows the base classes of Rails, and no other that it has not read", () => {
    checkFindings(`
      class Record < ActiveRecord::Base; def self.inherited(child) = child.const_set(:A, 1); end
                                                  ^^^^^^^^^ warning hook-missing-super: \`ActiveRecord::Base\` never sets up
      class Order < Record; end
      class Other < Library::Base; def self.inherited(child) = child.const_set(:A, 1); end
      class Child < Other; end
    `);
  });

  it("leaves alone an alias chain over one of Ruby's own hooks", () =>
    checkWorking(`
    class Module
      alias plain_append_features append_features
      def append_features(base) = plain_append_features(base)
    end
    module Sized; def size = 1; end
    class Box; include Sized; end
    Box.new.size
  `));

  it("leaves alone hooks that cut off nothing, or do so on purpose", () =>
    checkWorking(`
    module Sized
      extend ActiveSupport::Concern
      included { attr_reader :size }
      def self.included(base) = base.attr_reader(:width)
    end
    class Base
      include Sized
      def self.inherited(child) = child.const_set(:A, 1)
    end
    class Quiet < Base; def self.inherited(_child); end; end
    class Chained < Base
      class << self
        alias old_inherited inherited
        def inherited(child) = old_inherited(child)
      end
    end
    class Leaf < Base; def self.inherited(child) = child.const_set(:B, 1); end
    class Again < Base; def self.inherited(child) = child.const_set(:A, 2); end
    class Named < Base; def self.inherited(child) = Base.inherited(child); end
    [Quiet, Chained, Again, Named].each { |parent| Class.new(parent) }
    class Plugin
      def self.inherited(kind) = kind.define_singleton_method(:inherited) { |child| child.const_set(:KIND, kind) }
    end
    class Converter < Plugin; end
    class Markdown < Converter; end
  `));

  it("leaves alone an inherited hook that overwrites all that the other would set", () =>
    checkWorking(`
    class Table
      class << self
        attr_reader :layout
        attr_accessor :border

        def drawn_as(layout) = @layout = layout
        def drawn_as_grid = drawn_as(:grid)
        def drawn_as_list = drawn_as(:list)

        def inherited(subclass)
          subclass.drawn_as_grid
          subclass.border = :thin
        end
      end
    end
    class Group < Table
      def self.inherited(subclass)
        subclass.drawn_as_list
        subclass.border = :none
      end
    end
    class Team < Group; end
    raise unless [Team.layout, Team.border] == %i[list none]
  `));

  it("reports an inherited hook that overwrites a part of it, or builds on it", () =>
    checkBroken(`
    class Table
      class << self
        attr_accessor :layout, :borders

        def inherited(subclass)
          subclass.layout = :grid
          subclass.borders = [:top]
        end
      end
    end
    class Group < Table
      def self.inherited(subclass) = subclass.layout = :list
               ^^^^^^^^^ warning hook-missing-super
    end
    class Sheet < Table
      def self.inherited(subclass)
               ^^^^^^^^^ warning hook-missing-super
        subclass.layout = :page
        subclass.borders = Array(subclass.borders) + [:left]
      end
    end
    class Team < Group; end
    class Ledger < Sheet; end
    raise unless Team.borders == [:top] || Ledger.borders == %i[top left]
  `));

  it("reports the inherited that a library's mixin gives to hosts out of view", () => {
    checkFindings(`
      #- lib/kit.rb
      module Fields
        extend ActiveSupport::Concern
        class_methods { def inherited(child) = child.const_set(:FIELDS, []) }
                            ^^^^^^^^^ warning hook-missing-super: in any host of \`Fields\`
      end
      module Variants
        def self.included(base) = base.define_singleton_method(:inherited) { |child| child.const_set(:ALL, []) }
                                       ^^^^^^^^^^^^^^^^^^^^^^^ warning hook-missing-super: in any host of \`Variants\`
      end
      module Internal; def inherited(child) = child.const_set(:KIND, 1); end
      class Base; extend Internal; end
    `);
  });

  it("reports a hook that calls another by name, and so misses the one that comes next", () =>
    checkBroken(`
    SEEN = []
    module Listed; def inherited(child) = SEEN << child; end
    class Route; def self.inherited(child) = child.const_set(:DEPOT, 1); end
    class Night < Route
      extend Listed
      def self.inherited(child) = Route.inherited(child)
               ^^^^^^^^^ warning hook-missing-super: \`Listed#inherited\` never runs
    end
    class Owl < Night; end
    raise if SEEN.empty?
  `));
});
