import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("wrong-side-call", () => {
  it("reports a class method in an instance method, through a subclass", () =>
    checkBroken(`
    class Shape
      def self.sides = 0
    end
    class Square < Shape
      def describe = "#{sides} sides"
                        ^^^^^ error wrong-side-call: \`sides\` is a class method, and here \`self\` is an instance of \`Square\`.
    end
    Square.new.describe
  `));

  it("reports a class method on a local", () =>
    checkBroken(`
    class Shape
      class << self
        def sides = 0
      end
    end
    shape = Shape.new
    shape.sides
          ^^^^^ error wrong-side-call: \`sides\` is a class method, and it is called on an instance of \`Shape\`.
  `));

  it("reports a class method in a hash shorthand", () =>
    checkBroken(`
    class Shape
      def self.sides = 0
      def to_h = { sides: }
                   ^^^^^ error wrong-side-call
    end
    Shape.new.to_h
  `));

  it("reports a private class method", () =>
    checkBroken(`
    class Shape
      def self.sides = 0
      private_class_method :sides
      def describe = sides
                     ^^^^^ error wrong-side-call
    end
    Shape.new.describe
  `));

  it("reports an instance method on the class", () =>
    checkBroken(`
    class Greeter
      def hello = greeting
      def greeting = "hi"
    end
    Greeter.hello
            ^^^^^ error wrong-side-call: \`hello\` is an instance method, and it is called on the class \`Greeter\` itself.
  `));

  it("reports an instance method that needs state", () =>
    checkBroken(`
    class Counter
      def initialize(start = 0) = @count = start
      def succ = @count + 1
    end
    Counter.succ
            ^^^^ error wrong-side-call
  `));

  it("reports a private helper in a class method", () =>
    checkBroken(`
    class Parser
      def self.parse(text) = tidy(text)
                             ^^^^ error wrong-side-call: \`tidy\` is an instance method, and here \`self\` is the class \`Parser\` itself.

      private

      def tidy(text)
        text.strip
      end
    end
    Parser.parse(" a ")
  `));

  it("reports a module's method on the module, with its helpers", () =>
    checkBroken(`
    module Text
      def title(text)
        tidy(text).upcase
      end

      def tidy(text) = text.strip
    end
    Text.title(" a ")
         ^^^^^ error wrong-side-call: \`title\` is an instance method, and it is called on the module \`Text\` itself.
  `));

  it("reports it with :: in a namespace", () =>
    checkBroken(`
    module Util
      module Text
        def title(text) = text.upcase
      end
    end
    Util::Text::title("a")
                ^^^^^ error wrong-side-call
  `));

  it("reports a module's method that its hosts use too", () =>
    checkBroken(`
    module Text
      def title(text) = text.upcase
    end
    class Page; include Text; end
    Page.new.title("a")
    Text.title("a")
         ^^^^^ error wrong-side-call
  `));

  it("reports a private helper below module_function", () =>
    checkBroken(`
    module Text
      module_function

      def title(text) = tidy(text).upcase
                        ^^^^ error wrong-side-call: \`tidy\` is an instance method, and here \`self\` is the module \`Text\` itself.

      private

      def tidy(text) = text.strip
    end
    Text.title(" a ")
  `));

  it("reports a method above module_function", () =>
    checkBroken(`
    module Text
      def tidy(text) = text.strip
      module_function
      def title(text) = text.upcase
    end
    Text.tidy(" a ")
         ^^^^ error wrong-side-call
  `));

  it("reports a name that Kernel has as a private method", () =>
    checkBroken(`
    module Exam
      def test = 1
    end
    Exam.test
         ^^^^ error wrong-side-call
  `));

  it("reports a helper that class_methods calls", () =>
    checkBroken(`
    require "active_support/all"
    module Podium
      extend ActiveSupport::Concern
      class_methods do
        def awards(metal) = entry(metal)
                            ^^^^^ error wrong-side-call: \`entry\` is an instance method from \`Podium\`, and here \`self\` is the class
      end

      private

      def entry(metal) = { metal: metal }
    end
    class Regatta
      include Podium
      awards :gold
    end
  `));

  it("reports an instance method in an included block", () =>
    checkBroken(`
    require "active_support/all"
    module Stamped
      extend ActiveSupport::Concern
      included do
        stamp
        ^^^^^ error wrong-side-call: \`stamp\` is an instance method from \`Stamped\`, and here \`self\` is the class
      end
      def stamp = 1
    end
    class Letter
      include Stamped
    end
  `));

  it("reports an instance method on the host in a hook", () =>
    checkBroken(`
    module Stamped
      def self.included(base)
        base.stamp
             ^^^^^ error wrong-side-call: \`stamp\` is an instance method from \`Stamped\`, and it is called on the class
      end
      def stamp = 1
    end
    class Letter
      include Stamped
    end
  `));

  it("reports an instance method on the module in a hook", () =>
    checkBroken(`
    module Stamped
      def self.included(base)
        stamp
        ^^^^^ error wrong-side-call: \`stamp\` is an instance method, and here \`self\` is the module \`Stamped\` itself.
      end
      def stamp = 1
    end
    class Letter
      include Stamped
    end
  `));

  it("reports a Concern's class method in its instance method", () =>
    checkBroken(`
    require "active_support/all"
    module Rated
      extend ActiveSupport::Concern
      class_methods do
        def rate = 3
      end
      def total = rate * 2
                  ^^^^ error wrong-side-call: \`rate\` is a class method from \`Rated::ClassMethods\`, and here \`self\` is
    end
    class Order; include Rated; end
    Order.new.total
  `));

  it("reports a def in an included block that is called on the class", () =>
    checkBroken(`
    require "active_support/all"
    module Rated
      extend ActiveSupport::Concern
      included do
        def rate = 3
      end
    end
    class Order; include Rated; end
    Order.rate
          ^^^^ error wrong-side-call
  `));

  it("reports ClassMethods called on the module", () =>
    checkBroken(`
    module Rated
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def rate = 3
      end
    end
    Rated.rate
          ^^^^ error wrong-side-call: \`rate\` is a class method of the classes that include \`Rated\`, and it is
  `));

  it("reports several macros in a module body, and moves them together", () =>
    checkBroken(`
    class Canvas
      def self.shortcuts = @shortcuts ||= []
      def self.shortcut(key) = shortcuts << key
    end
    module Zoomable
      # The keys
      shortcut "z"
      ^^^^^^^^ error wrong-side-call: \`shortcut\` is a class method of \`Map\`, and here \`self\` is the module \`Zoomable\`.
      shortcut "x"
      ^^^^^^^^ error wrong-side-call

      def zoom = 1
    end
    class Map < Canvas
      include Zoomable
    end
    raise unless Map.shortcuts == %w[z x]
  `));

  it("reports a macro in a Concern that has an included block", () =>
    checkBroken(`
    require "active_support/all"
    class Record
      def self.validates(field) = field
    end
    module Named
      extend ActiveSupport::Concern
      validates :name
      ^^^^^^^^^ error wrong-side-call

      included do
        validates :id
      end
    end
    class User < Record
      include Named
    end
  `));

  it("reports a macro without a receiver in a hook", () =>
    checkBroken(`
    class Record
      def self.validates(field) = field
    end
    module Named
      def self.included(host)
        validates :name
        ^^^^^^^^^ error wrong-side-call: \`validates\` is a class method of \`User\`, and here \`self\` is the module \`Named\`.
      end
    end
    class User < Record
      include Named
    end
  `));

  it("reports class_attribute in a module body", () =>
    checkBroken(`
    require "active_support/all"
    module Named
      extend ActiveSupport::Concern
      class_attribute :prefix
      ^^^^^^^^^^^^^^^ error wrong-side-call
    end
    class User
      include Named
    end
    User.prefix = "a"
  `));

  it("reports a macro of a module that the host extends", () =>
    checkBroken(`
    module Macros
      def field(name) = name
    end
    module Named
      field :title
      ^^^^^ error wrong-side-call
    end
    class User
      extend Macros
      include Named
    end
  `));

  it("reports a macro in the body of ClassMethods", () =>
    checkBroken(`
    class Record
      def self.scope(name) = name
    end
    module Named
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        scope :recent
        ^^^^^ error wrong-side-call
      end
    end
    class User < Record
      include Named
    end
  `));

  it("reports attr_accessor in initialize", () =>
    checkBroken(`
    class Bag
      def initialize(field)
        attr_accessor field
        ^^^^^^^^^^^^^ error wrong-side-call: \`attr_accessor\` belongs to classes and modules, and here \`self\` is an instance
      end
    end
    Bag.new(:size).size = 1
  `));

  it("reports define_method through send, in an included module", () =>
    checkBroken(`
    module Channels
      def add(name)
        send(:define_method, name) { 1 }
             ^^^^^^^^^^^^^^ error wrong-side-call
      end
    end
    class Mixer; include Channels; end
    Mixer.new.add(:bass)
  `));

  it("reports const_get in an instance method", () =>
    checkBroken(`
    class Shape
      SIDES = 3
      def sides = const_get(:SIDES)
                  ^^^^^^^^^ error wrong-side-call
    end
    Shape.new.sides
  `));

  it("reports a class method in a define_method block", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      define_method(:corners) { sides }
                                ^^^^^ error wrong-side-call
    end
    Shape.new.corners
  `));

  it("reports define_method that is called on the class", () =>
    checkBroken(`
    class Shape
      def self.define_sides = define_method(:sides) { 3 }
      define_sides
    end
    Shape.sides
          ^^^^^ error wrong-side-call
  `));

  it("reports a def in class_eval that is called on the class", () =>
    checkBroken(`
    class Shape; end
    Shape.class_eval do
      def sides = 3
    end
    Shape.sides
          ^^^^^ error wrong-side-call
  `));

  it("reports a def in instance_eval that is called on an instance", () =>
    checkBroken(`
    class Shape; end
    Shape.instance_eval do
      def sides = 3
    end
    Shape.new.sides
              ^^^^^ error wrong-side-call: \`sides\` is a class method, as is any \`def\` in the \`instance_eval\` of a class,
  `));

  it("reports a class method in the body of class << self", () =>
    checkBroken(`
    class Shape
      class << self
        attr_accessor :sides
        self.sides = 3
             ^^^^^ error wrong-side-call: \`sides=\` is a method of \`Shape\`, and here \`self\` is its singleton class,
      end
    end
    raise unless Shape.sides == 3
  `));

  it("reports def self. inside class << self", () =>
    checkBroken(`
    class Shape
      class << self
        def self.sides = 3
      end
    end
    Shape.sides
          ^^^^^ error wrong-side-call: inside \`class << self\`, \`def self.sides\` defines a method of the singleton
  `));

  it("reports a module's method that works on its object", () =>
    checkBroken(`
    module Trimming
      def trim(field) = public_send(field).strip
      def self.run = trim(:title)
                     ^^^^ error wrong-side-call
    end
    Trimming.run
  `));

  it("reports a Struct's member on its class", () =>
    checkBroken(`
    Point = Struct.new(:x, :y) do
      def self.origin = new(0, 0)
      def home = origin
                 ^^^^^^ error wrong-side-call
    end
    Point.new(1, 2).home
  `));

  it("reports a Singleton's method on its class", () =>
    checkBroken(`
    require "singleton"
    class Registry
      include Singleton
      def entries = []
    end
    Registry.entries
             ^^^^^^^ error wrong-side-call
  `));

  it("reports a class_attribute without an instance reader", () =>
    checkBroken(`
    require "active_support/all"
    class Shape
      class_attribute :sides, instance_accessor: false
      def describe = sides
                     ^^^^^ error wrong-side-call
    end
    Shape.new.describe
  `));

  it("reports a mixin's method for the host that lacks it", () =>
    checkBroken(`
    module Describing
      def describe = sides
                     ^^^^^ error wrong-side-call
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

  it("reports a call in a block that keeps self", () =>
    checkBroken(`
    class Shape
      def self.scale(n) = n * 2
      def scaled = [1, 2].map { |n| scale(n) }
                                    ^^^^^ error wrong-side-call: \`scale\` is a class method, and here \`self\` is an instance of \`Shape\`.
    end
    Shape.new.scaled
  `));

  it("reports a call in a lambda", () =>
    checkBroken(`
    class Shape
      def area = 1
      AREA = -> { area }
                  ^^^^ error wrong-side-call: \`area\` is an instance method, and here \`self\` is the class \`Shape\` itself.
    end
    Shape::AREA.call
  `));

  it("reports a call on an object in an instance variable", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
    end
    @shape = Shape.new
    @shape.sides
           ^^^^^ error wrong-side-call
  `));

  it("reports a call on an object in a constant", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
    end
    SHAPE = Shape.new
    SHAPE.sides
          ^^^^^ error wrong-side-call
  `));

  it("reports a call in a default argument", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      def initialize(count = sides) = @count = count
                             ^^^^^ error wrong-side-call
    end
    Shape.new
  `));

  it("reports a call after the other side was asked", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
    end
    raise unless Shape.respond_to?(:sides)
    Shape.new.sides
              ^^^^^ error wrong-side-call
  `));

  it("reports a call whose result is only rescued as any error", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      def describe
        sides
        ^^^^^ error wrong-side-call
      rescue ArgumentError
        nil
      end
    end
    Shape.new.describe
  `));

  it("reports only the missing self., and not what follows from it", () =>
    checkBroken(`
    class Shape
      def self.default_sides = 3
      def build = default_sides
    end
    Shape.build
          ^^^^^ error wrong-side-call
  `));

  it("reports alias_method of a class method", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      alias_method :corners, :sides
                             ^^^^^^ error wrong-side-call: it looks among the instance methods of \`Shape\`, and the method is \`Shape.sides\`.
    end
  `));

  it("reports private_class_method of an instance method", () =>
    checkBroken(`
    class Shape
      def sides = 3
      private_class_method :sides
                           ^^^^^^ error wrong-side-call: it looks among the class methods of \`Shape\`, and the method is \`Shape#sides\`.
    end
  `));

  it("reports alias of a class method, and not the call of the alias", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      alias corners sides
                    ^^^^^ error wrong-side-call
    end
    Shape.corners
  `));

  it("reports an alias of a host's method in a module body", () =>
    checkBroken(`
    module Logged
      alias_method :plain_save, :save
                                ^^^^^ error wrong-side-call: it looks among the instance methods of \`Logged\`, and the method is \`Order#save\`.
    end
    class Order
      def save = 1
      include Logged
    end
  `));

  it("reports class_eval in an instance method, in a program without libraries", () => {
    checkFindings(`
      class Shape
        def add = class_eval { attr_reader :sides }
                  ^^^^^^^^^^ error wrong-side-call
      end
    `);
  });

  it("reports an extended macro in an instance method", () =>
    checkBroken(`
    require "forwardable"
    module Fields
      def field(name) = attr_accessor(name)
    end
    class Pile
      extend Forwardable
      extend Fields
      def initialize
        def_delegators :@items, :size
        ^^^^^^^^^^^^^^ error wrong-side-call: \`def_delegators\` is a class method from \`Forwardable\`, and here \`self\` is
        field :name
        ^^^^^ error wrong-side-call
      end
    end
    Pile.new
  `));

  it("reports delegate in an instance method", () =>
    checkBroken(`
    require "active_support/all"
    class Pile
      def initialize
        delegate :size, to: :@items
        ^^^^^^^^ error wrong-side-call
      end
    end
    Pile.new
  `));

  it("reports an instance method among the arguments of a macro", () =>
    checkBroken(`
    class Record
      def self.validates(field, within:) = field
    end
    class User < Record
      validates :role, within: roles
                               ^^^^^ error wrong-side-call
      def roles = %w[admin]
    end
  `));

  it("reports the instance method of a host in ClassMethods", () =>
    checkBroken(`
    module Rated
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def describe = "#{rate}%"
                          ^^^^ error wrong-side-call
      end
    end
    class Order
      include Rated
      def rate = 3
    end
    Order.describe
  `));

  it("reports an instance method in inherited", () =>
    checkBroken(`
    class Plugin
      def self.inherited(subclass) = register(subclass)
                                     ^^^^^^^^ error wrong-side-call
      def register(subclass) = subclass
    end
    class Audit < Plugin; end
  `));

  it("reports a subclass's class method in inherited's instance", () =>
    checkBroken(`
    class Plugin
      def self.run = new.start
      def start = label
                  ^^^^^ error wrong-side-call
    end
    class Audit < Plugin
      def self.label = "audit"
    end
    Audit.run
  `));

  it("reports a class method that a hook defines, in an instance method", () =>
    checkBroken(`
    module Rated
      def self.included(base)
        base.define_singleton_method(:rate) { 3 }
      end
      def total = rate
                  ^^^^ error wrong-side-call
    end
    class Order; include Rated; end
    Order.new.total
  `));

  it("reports a nested class of an extended module", () =>
    checkBroken(`
    module Weather
      class Formulae
        def self.wind_chill = -4
      end
    end
    class Forecast
      extend Weather
    end
    Forecast.wind_chill
             ^^^^^^^^^^ error wrong-side-call: \`wind_chill\` belongs to \`Weather::Formulae\`, and \`extend Weather\` does not
  `));

  it("reports a macro in a module that nothing includes yet", () =>
    checkBroken(`
    module Fields
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def field(name) = name
      end
      field :id
      ^^^^^ error wrong-side-call: \`field\` is a class method of the classes that include \`Fields\`, and here
    end
  `));

  it("leaves alone a method that both sides have", () =>
    checkWorking(`
    class Shape
      def self.sides = 3
      def sides = self.class.sides
      def describe = sides
    end
    Shape.new.describe
  `));

  it("leaves alone a callback that runs on the instance", () =>
    checkWorking(`
    class Record
      def self.before_save(&block) = @hook = block
      def self.hook = @hook
      def save = instance_exec(&self.class.hook)
    end
    class User < Record
      before_save { tidy }
      def tidy = 1
    end
    User.new.save
  `));

  it("leaves alone a lambda that runs on the instance", () =>
    checkWorking(`
    class User
      CHECK = -> { tidy }
      def tidy = 1
      def save = instance_exec(&CHECK)
    end
    User.new.save
  `));

  it("leaves alone a template method that subclasses supply", () =>
    checkWorking(`
    class Shape
      def self.sides = 0
      def describe = sides
    end
    class Square < Shape
      def sides = 4
    end
    Square.new.describe
  `));

  it("leaves alone class methods that forward to an instance", () =>
    checkWorking(`
    require "forwardable"
    class Registry
      class << self
        extend Forwardable
        def_delegators :new, :entries
      end
      def entries = []
      def size = 0
      def count = 0
      instance_methods(false).each { |name| define_singleton_method(name) { new.send(name) } unless respond_to?(name) }
    end
    [Registry.entries, Registry.size]
  `));

  it("leaves alone a method_added hook that copies methods to the class", () =>
    checkWorking(`
    class Task
      def self.method_added(name)
        define_singleton_method(name) { new.send(name) }
      end
      def run = 1
    end
    Task.run
  `));

  it("leaves alone module_function with computed names", () =>
    checkWorking(`
    module Text
      def title(text) = text.upcase
      module_function(*instance_methods)
    end
    Text.title("a")
  `));

  it("leaves alone a class whose new returns something else", () =>
    checkWorking(`
    class Shape
      def self.new(*) = self
      def self.sides = 3
    end
    Shape.new.sides
  `));

  it("leaves alone a subclass of Module", () =>
    checkWorking(`
    class Fields < Module
      def initialize(name)
        super()
        define_method(name) { 1 }
        attr_accessor :extra
      end
    end
    Class.new { include Fields.new(:a) }.new.a
  `));

  it("leaves alone a class that inherits straight from Struct", () =>
    checkWorking(`
    class Notice < Struct
      def self.for(options) = new(*options.keys).new(*options.values)
    end
    Notice.for(a: 1)
  `));

  it("leaves alone a delegator", () =>
    checkWorking(`
    require "delegate"
    class Wrapper < SimpleDelegator
      def self.size = 0
      def describe = size
    end
    Wrapper.new([]).describe
  `));

  it("leaves alone a refinement", () =>
    checkWorking(`
    class Shape
      def self.sides = 3
    end
    module Sided
      refine(Shape) { def sides = 4 }
    end
    using Sided
    Shape.new.sides
  `));

  it("leaves alone a method that is bound to another object", () =>
    checkWorking(`
    module Text
      def self.size = 0
      def doubled = size * 2
    end
    Text.instance_method(:doubled).bind([1]).call
  `));

  it("leaves alone code that tests which side it runs on", () =>
    checkWorking(`
    module Both
      def label = is_a?(Class) ? class_label : own_label
    end
    class Shape
      include Both
      extend Both
      def self.class_label = 1
      def own_label = 2
    end
    [Shape.label, Shape.new.label]
  `));

  it("leaves alone a mixin whose methods are each for one side", () =>
    checkWorking(`
    module Both
      def field(name) = define_method(name) { helper }
      def show = helper
    end
    class Shape
      include Both
      extend Both
      field :a
      def helper = 1
    end
    Shape.new.show
  `));

  it("leaves alone a method that libraries add to Ruby's classes", () => {
    checkFindings(`
      Time.zone.today
    `);
  });

  it("leaves alone an object that gets the method by itself", () =>
    checkWorking(`
    class Shape
      def self.sides = 3
    end
    shape = Shape.new
    def shape.sides = 4
    shape.sides
  `));

  it("leaves alone a local that is assigned again in a block", () =>
    checkWorking(`
    class Shape
      def self.sides = 3
    end
    thing = Shape.new
    [1].each { thing = Shape }
    thing.sides
  `));

  it("leaves alone an abstract method that has a namesake in the module around it", () =>
    checkWorking(`
    module Matchers
      def match(pattern) = pattern
      class Base
        def matches?(value) = match(value)
      end
    end
  `));

  it("does not blame a namespace that another file includes in Object", async () => {
    await checkWorking(`
      #- main.rb
      require_relative "lib/depot"
      require_relative "lib/shortcuts"
      Struct.new(:crates).new([]).instance_eval(File.read(File.join(__dir__, "lib/stock.rb")))
      #- lib/depot.rb
      module Depot
        class Shelf
          def crates = []
        end
      end
      #- lib/shortcuts.rb
      Object.include(Depot)
      #- lib/stock.rb
      crates << :apples
    `);
  });
});
