import { describe, it } from "vitest";
import { checkFix, checkNoFix } from "../support/fixes";

describe("the fixes of wrong-side-call", () => {
  it("calls a class method on self.class", () =>
    checkFix(
      `
    class Shape
      def self.sides = 0
    end
    class Square < Shape
      def describe = "#{sides} sides"
    end
    Square.new.describe
  `,
      `
    class Shape
      def self.sides = 0
    end
    class Square < Shape
      def describe = "#{self.class.sides} sides"
    end
    Square.new.describe
  `,
    ));

  it("calls it on the class of an object", () =>
    checkFix(
      `
    class Shape
      class << self
        def sides = 0
      end
    end
    shape = Shape.new
    shape.sides
  `,
      `
    class Shape
      class << self
        def sides = 0
      end
    end
    shape = Shape.new
    shape.class.sides
  `,
    ));

  it("spells out a hash shorthand", () =>
    checkFix(
      `
    class Shape
      def self.sides = 0
      def to_h = { sides: }
    end
    Shape.new.to_h
  `,
      `
    class Shape
      def self.sides = 0
      def to_h = { sides: self.class.sides }
    end
    Shape.new.to_h
  `,
    ));

  it("offers nothing for a private class method", () =>
    checkNoFix(`
    class Shape
      def self.sides = 0
      private_class_method :sides
      def describe = sides
    end
    Shape.new.describe
  `));

  it("offers nothing where the call works for another host", () =>
    checkNoFix(`
    module Describing
      def describe = sides
    end
    class Square
      include Describing
      def sides = 4
    end
    class Triangle
      include Describing
      def self.sides = 3
    end
    Triangle.new.describe
  `));

  it("makes class methods of a method and its helpers", () =>
    checkFix(
      `
    class Greeter
      def hello = greeting
      def greeting = "hi"
    end
    Greeter.hello
  `,
      `
    class Greeter
      def self.hello = greeting
      def self.greeting = "hi"
    end
    Greeter.hello
  `,
      { safe: false },
    ));

  it("keeps a helper private", () =>
    checkFix(
      `
    class Parser
      def self.parse(text) = tidy(text)

      private

      def tidy(text)
        text.strip
      end
    end
    Parser.parse(" a ")
  `,
      `
    class Parser
      def self.parse(text) = tidy(text)

      private

      def self.tidy(text)
        text.strip
      end
      private_class_method :tidy
    end
    Parser.parse(" a ")
  `,
      { safe: false },
    ));

  it("makes an instance for a method that needs one", () =>
    checkFix(
      `
    class Counter
      def initialize(start = 0) = @count = start
      def succ = @count + 1
    end
    Counter.succ
  `,
      `
    class Counter
      def initialize(start = 0) = @count = start
      def succ = @count + 1
    end
    Counter.new.succ
  `,
      { safe: false },
    ));

  it("calls the instance of a Singleton", () =>
    checkFix(
      `
    require "singleton"
    class Registry
      include Singleton
      def entries = []
    end
    Registry.entries
  `,
      `
    require "singleton"
    class Registry
      include Singleton
      def entries = []
    end
    Registry.instance.entries
  `,
    ));

  it("makes module functions of a method and its helpers", () =>
    checkFix(
      `
    module Text
      def title(text)
        tidy(text).upcase
      end

      def tidy(text) = text.strip
    end
    Text.title(" a ")
  `,
      `
    module Text
      def title(text)
        tidy(text).upcase
      end
      module_function :title

      def tidy(text) = text.strip
      module_function :tidy
    end
    Text.title(" a ")
  `,
      { safe: false },
    ));

  it("adds extend self where hosts need the method public", () =>
    checkFix(
      `
    module Text
      def title(text) = text.upcase
    end
    class Page; include Text; end
    Page.new.title("a")
    Text.title("a")
  `,
      `
    module Text
      extend self

      def title(text) = text.upcase
    end
    class Page; include Text; end
    Page.new.title("a")
    Text.title("a")
  `,
      { safe: false },
    ));

  it("reaches a mixin's helper from its class methods", () =>
    checkFix(
      `
    require "active_support/all"
    module Podium
      extend ActiveSupport::Concern
      class_methods do
        def awards(metal) = entry(metal)
      end

      private

      def entry(metal) = { metal: metal }
    end
    class Regatta
      include Podium
      awards :gold
    end
  `,
      `
    require "active_support/all"
    module Podium
      extend ActiveSupport::Concern
      class_methods do
        def awards(metal) = Podium.entry(metal)
      end

      private

      def entry(metal) = { metal: metal }
      module_function :entry
    end
    class Regatta
      include Podium
      awards :gold
    end
  `,
    ));

  it("moves all macros of a module body into one hook", () =>
    checkFix(
      `
    class Canvas
      def self.shortcuts = @shortcuts ||= []
      def self.shortcut(key) = shortcuts << key
    end
    module Zoomable
      # The keys
      shortcut "z"
      shortcut "x"

      def zoom = 1
    end
    class Map < Canvas
      include Zoomable
    end
    raise unless Map.shortcuts == %w[z x]
  `,
      `
    class Canvas
      def self.shortcuts = @shortcuts ||= []
      def self.shortcut(key) = shortcuts << key
    end
    module Zoomable
      def self.included(base)
        base.class_eval do
          # The keys
          shortcut "z"
          shortcut "x"
        end
      end

      def zoom = 1
    end
    class Map < Canvas
      include Zoomable
    end
    raise unless Map.shortcuts == %w[z x]
  `,
    ));

  it("moves a macro into a Concern's block, in the order written", () =>
    checkFix(
      `
    require "active_support/all"
    class Record
      def self.validates(field) = field
    end
    module Named
      extend ActiveSupport::Concern
      validates :name

      included do
        validates :id
      end
    end
    class User < Record
      include Named
    end
  `,
      `
    require "active_support/all"
    class Record
      def self.validates(field) = field
    end
    module Named
      extend ActiveSupport::Concern

      included do
        validates :name
        validates :id
      end
    end
    class User < Record
      include Named
    end
  `,
    ));

  it("calls a macro on the hook's parameter", () =>
    checkFix(
      `
    class Record
      def self.validates(field) = field
    end
    module Named
      def self.included(host)
        validates :name
      end
    end
    class User < Record
      include Named
    end
  `,
      `
    class Record
      def self.validates(field) = field
    end
    module Named
      def self.included(host)
        host.validates :name
      end
    end
    class User < Record
      include Named
    end
  `,
    ));

  it("defines an accessor for one object", () =>
    checkFix(
      `
    class Bag
      def initialize(field)
        attr_accessor field
      end
    end
    Bag.new(:size).size = 1
  `,
      `
    class Bag
      def initialize(field)
        singleton_class.attr_accessor field
      end
    end
    Bag.new(:size).size = 1
  `,
    ));

  it("defines a method for one object", () =>
    checkFix(
      `
    module Channels
      def add(name)
        send(:define_method, name) { 1 }
      end
    end
    class Mixer; include Channels; end
    Mixer.new.add(:bass)
  `,
      `
    module Channels
      def add(name)
        send(:define_singleton_method, name) { 1 }
      end
    end
    class Mixer; include Channels; end
    Mixer.new.add(:bass)
  `,
    ));

  it("changes instance_eval to class_eval", () =>
    checkFix(
      `
    class Shape; end
    Shape.instance_eval do
      def sides = 3
    end
    Shape.new.sides
  `,
      `
    class Shape; end
    Shape.class_eval do
      def sides = 3
    end
    Shape.new.sides
  `,
      { safe: false },
    ));

  it("moves a call out of class << self", () =>
    checkFix(
      `
    class Shape
      class << self
        attr_accessor :sides
        self.sides = 3
      end
    end
    raise unless Shape.sides == 3
  `,
      `
    class Shape
      class << self
        attr_accessor :sides
      end

      self.sides = 3
    end
    raise unless Shape.sides == 3
  `,
    ));

  it("drops self. inside class << self", () =>
    checkFix(
      `
    class Shape
      class << self
        def self.sides = 3
      end
    end
    Shape.sides
  `,
      `
    class Shape
      class << self
        def sides = 3
      end
    end
    Shape.sides
  `,
      { safe: false },
    ));

  it("is unsafe where the call is only suspect", () =>
    checkFix(
      `
    module Rated
      extend ActiveSupport::Concern
      class_methods do
        def rate_for(region) = 3
      end
    end
    class Order < ApplicationRecord
      include Rated
      def total = rate_for(:eu)
    end
  `,
      `
    module Rated
      extend ActiveSupport::Concern
      class_methods do
        def rate_for(region) = 3
      end
    end
    class Order < ApplicationRecord
      include Rated
      def total = self.class.rate_for(:eu)
    end
  `,
      { safe: false, runs: false },
    ));

  it("offers nothing for a method that needs its object", () =>
    checkNoFix(`
    module Trimming
      def trim(field) = public_send(field).strip
      def self.run = trim(:title)
    end
    Trimming.run
  `));

  it("calls a method of the module around a class on that module", () =>
    checkFix(
      `
    module Shop
      def self.currency = "EUR"
      class Price
        def label = "5 #{currency}"
      end
    end
    print Shop::Price.new.label
  `,
      `
    module Shop
      def self.currency = "EUR"
      class Price
        def label = "5 #{Shop.currency}"
      end
    end
    print Shop::Price.new.label
  `,
      { output: "5 EUR" },
    ));
});
