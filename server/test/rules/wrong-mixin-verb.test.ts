import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("wrong-mixin-verb", () => {
  it("reports an included module's method on a subclass, across files", () =>
    checkBroken(`
    #- lib/shop/finders.rb
    module Shop
      module Finders
        def lookup(id) = id
      end
    end
    #- main.rb
    require_relative "lib/shop/finders"
    class Shop::Order
      include Shop::Finders
    end
    class Rush < Shop::Order; end
    Rush.lookup(1)
         ^^^^^^ error wrong-mixin-verb: \`include Shop::Finders\` gives its methods to instances of \`Shop::Order\`.
  `));

  it("reports an extended module's method on an instance", () =>
    checkBroken(`
    module Greeting
      def hello = "hi"
    end
    class Porter
      extend Greeting
    end
    porter = Porter.new
    porter.hello
           ^^^^^ error wrong-mixin-verb: \`extend Greeting\` gives its methods to \`Porter\` itself. Its instances get
  `));

  it("reports it in an instance method that nothing calls", () => {
    checkFindings(`
      module Greeting
        def hello = "hi"
      end
      class Porter
        extend Greeting
        def open = hello
                   ^^^^^ error wrong-mixin-verb: \`extend Greeting\` gives its methods to \`Porter\` itself. Its instances get
      end
    `);
  });

  it("reports a module that is used on both sides", () =>
    checkBroken(`
    module Diary
      def note(text) = text
    end
    class Catalogue
      include Diary # keeps a log
      def touch = note("touched")
      def self.reset = note("reset")
                       ^^^^ error wrong-mixin-verb
    end
    Catalogue.new.touch
    Catalogue.reset
  `));

  it("reports include in a module whose own methods need it", () =>
    checkBroken(`
    module Helpers
      def clean(text) = text.strip
    end
    module Importer
      include Helpers
      def self.run = clean(" a ")
                     ^^^^^ error wrong-mixin-verb: \`include Helpers\` gives its methods to whatever includes \`Importer\`. The
    end
    Importer.run
  `));

  it("reports include beside module_function", () =>
    checkBroken(`
    module Helpers
      def clean(text) = text.strip
    end
    module Importer
      include Helpers
      module_function
      def run = clean(" a ")
                ^^^^^ error wrong-mixin-verb
    end
    Importer.run
  `));

  it("reports a hook that includes ClassMethods", () =>
    checkBroken(`
    module Billing
      def self.included(base)
        base.send(:include, ClassMethods)
      end
      module ClassMethods
        def rate = 3
      end
    end
    class Order
      include Billing
    end
    Order.rate
          ^^^^ error wrong-mixin-verb
  `));

  it("reports a hook that extends InstanceMethods", () =>
    checkBroken(`
    module Billing
      def self.included(base)
        base.extend ClassMethods
        base.extend InstanceMethods
      end
      module ClassMethods
        def rate = 3
      end
      module InstanceMethods
        def total = 9
      end
    end
    class Order
      include Billing
    end
    Order.new.total
              ^^^^^ error wrong-mixin-verb
  `));

  it("reports include in the included block of a Concern", () =>
    checkBroken(`
    require "active_support/all"
    module Finders
      def lookup(id) = id
    end
    module Searchable
      extend ActiveSupport::Concern
      included do
        include Finders
      end
    end
    class Order
      include Searchable
    end
    Order.lookup(1)
          ^^^^^^ error wrong-mixin-verb
  `));

  it("reports include of Enumerable beside a class-level each", () =>
    checkBroken(`
    class Planet
      include Enumerable
      def self.each(&block) = %w[Mars Venus].each(&block)
    end
    Planet.map(&:upcase)
           ^^^ error wrong-mixin-verb
  `));

  it("reports include of Math for a class method", () =>
    checkBroken(`
    class Circle
      include Math
      def self.radius(area) = sqrt(area / 3.14)
                              ^^^^ error wrong-mixin-verb
    end
    Circle.radius(4)
  `));

  it("reports include of Forwardable", () =>
    checkBroken(`
    require "forwardable"
    class Pile
      include Forwardable
      def_delegators :@items, :size
      ^^^^^^^^^^^^^^ error wrong-mixin-verb
    end
  `));

  it("reports include of ActiveSupport::Concern", () =>
    checkBroken(`
    require "active_support/all"
    module Billing
      include ActiveSupport::Concern
      class_methods do
      ^^^^^^^^^^^^^ error wrong-mixin-verb
        def rate = 3
      end
    end
  `));

  it("reports a macro whose argument is a part of its name", () =>
    checkBroken(`
    module Tagging
      def tag_with(field) = field
    end
    class Post
      include Tagging
      tag_with :tag
      ^^^^^^^^ error wrong-mixin-verb
    end
  `));

  it("reports one of several modules in a statement", () =>
    checkBroken(`
    module Sorting; def order = 1; end
    module Paging; def page = 2; end
    class List
      include Sorting, Paging
    end
    List.new.order
    List.page
         ^^^^ error wrong-mixin-verb
  `));

  it("reports prepend, and a mixin that another one brings", () =>
    checkBroken(`
    module Paging; def page = 2; end
    module Listing; include Paging; end
    class List; end
    List.prepend(Listing)
    List.page
         ^^^^ error wrong-mixin-verb
  `));

  it("reports include inside class << self, for an instance", () =>
    checkBroken(`
    module Paging; def page = 2; end
    class List
      class << self
        include Paging
      end
    end
    List.new.page
             ^^^^ error wrong-mixin-verb: \`include Paging\` in the singleton class gives its methods to \`List\` itself.
  `));

  it("reports extend inside class << self, through a subclass", () =>
    checkBroken(`
    module Paging; def page = 2; end
    class List
      class << self
        extend Paging
      end
    end
    class Feed < List; end
    Feed.page
         ^^^^ error wrong-mixin-verb: inside \`class <<\`, \`extend Paging\` gives its methods to the singleton class
  `));

  it("reports extend on singleton_class", () =>
    checkBroken(`
    module Paging; def page = 2; end
    class List; end
    List.singleton_class.extend(Paging)
    List.page
         ^^^^ error wrong-mixin-verb
  `));

  it("reports include on an object", () =>
    checkBroken(`
    module Paging; def page = 2; end
    class List; end
    list = List.new
    list.include Paging
         ^^^^^^^ error wrong-mixin-verb: only a class or module has it, and this is an instance of \`List\`. One object
  `));

  it("reports include in the instance_eval of an object", () =>
    checkBroken(`
    module Paging; def page = 2; end
    list = Object.new
    list.instance_eval { include Paging }
                         ^^^^^^^ error wrong-mixin-verb
  `));

  it("reports extend on the class of an object", () =>
    checkBroken(`
    module Paging; def page = 2; end
    class List; end
    list = List.new
    list.class.extend(Paging)
    list.page
         ^^^^ error wrong-mixin-verb
  `));

  it("reports an accessor of an included module", () =>
    checkBroken(`
    module Settings
      attr_accessor :level
    end
    class Logbook
      include Settings
    end
    Logbook.level = 1
            ^^^^^ error wrong-mixin-verb
  `));

  it("reports a module that extends itself", () =>
    checkBroken(`
    module Syllables
      extend self
      def count_in(word) = word.size
    end
    class Haiku
      include Syllables
    end
    Haiku.count_in("pond")
          ^^^^^^^^ error wrong-mixin-verb
  `));

  it("reports a name that Kernel has as a private method", () =>
    checkBroken(`
    module Loading
      def load(path) = path
    end
    class Config
      include Loading
    end
    Config.load("a")
           ^^^^ error wrong-mixin-verb
  `));

  it("reports self.class in another mixin", () =>
    checkBroken(`
    module Naming; def label = "x"; end
    module Printing
      def heading = self.class.label
                               ^^^^^ error wrong-mixin-verb
    end
    class Report
      include Naming
      include Printing
    end
    Report.new.heading
  `));

  it("reports a module that is extended and has a hook for include", () =>
    checkBroken(`
    module Gearbox
      def self.included(base) = base.extend(ClassMethods)
               ^^^^^^^^ warning hook-never-fires: it waits for \`include\`, but \`Gearbox\` is only ever extended, by \`Tractor\`.
      module ClassMethods; def gears = 12; end
      def manual? = true
    end
    class Tractor
      extend Gearbox
    end
    Tractor.new.manual?
                ^^^^^^^ error wrong-mixin-verb
  `));

  it("reports a macro of the project that includes where it should extend", () =>
    checkBroken(`
    module Searching; def search = []; end
    class Record
      def self.acts_as_searchable
        include Searching
      end
    end
    class Book < Record
      acts_as_searchable
    end
    Book.search
         ^^^^^^ error wrong-mixin-verb
  `));

  it("reports a module mixed into one of Ruby's classes", () =>
    checkBroken(`
    module Blankness; def filler = "x"; end
    class String
      include Blankness
    end
    String.filler
           ^^^^^^ error wrong-mixin-verb
  `));

  it("reports extend at the top level", () =>
    checkBroken(`
    module Helpers; def clean(text) = text; end
    extend Helpers
    class Importer
      def run = clean("a")
                ^^^^^ error wrong-mixin-verb: at the top level, \`extend Helpers\` gives its methods to the top-level object
    end
    Importer.new.run
  `));

  it("warns in a model whose superclass was not read", () => {
    checkFindings(`
      module Finders; def newest = 1; end
      class Order < ApplicationRecord
        include Finders
      end
      Order.newest
            ^^^^^^ warning wrong-mixin-verb: \`include Finders\` gives its methods to instances of \`Order\`. The class itself
    `);
  });

  it("reports a module that includes the one it is nested in", () =>
    checkBroken(`
    module Shop
      def currency = "EUR"
      module Prices
        include Shop
        def self.label = currency
                         ^^^^^^^^ error wrong-mixin-verb: \`include Shop\` gives its methods to whatever includes \`Shop::Prices\`. The
      end
    end
    Shop::Prices.label
  `));

  it("reports a macro in a Concern's block that its host only includes", () =>
    checkBroken(`
    require "active_support/all"
    module Fields
      def field(name) = define_method(name) { 1 }
    end
    module Named
      extend ActiveSupport::Concern
      included do
        include Fields
        field :name
        ^^^^^ error wrong-mixin-verb
      end
    end
    class User; include Named; end
  `));

  it("reports a module that another module includes and a class extends", () =>
    checkBroken(`
    module Fields; def field = 1; end
    module Forms; include Fields; end
    class User; extend Forms; end
    User.new.field
             ^^^^^ error wrong-mixin-verb
  `));

  it("reports a Concern without class methods", () =>
    checkBroken(`
    require "active_support/all"
    module Finders
      extend ActiveSupport::Concern
      def lookup(id) = id
    end
    class Order
      include Finders
      def self.first = lookup(1)
                       ^^^^^^ error wrong-mixin-verb
    end
    Order.first
  `));

  it("reports include in a class method that the script calls", () =>
    checkBroken(`
    module Paging; def page = 2; end
    class List
      def self.paginate = include(Paging)
    end
    List.paginate
    List.page
         ^^^^ error wrong-mixin-verb
  `));

  it("reports extend in a method whose siblings call each other", () =>
    checkBroken(`
    module Paging
      def page = per_page * 2
      def per_page = 10
    end
    class List
      extend Paging
      def initialize = @page = page
                               ^^^^ error wrong-mixin-verb
    end
    List.new
  `));

  it("leaves alone a module that a hook also extends", () =>
    checkWorking(`
    module Diary
      def self.included(base) = base.extend(self)
      def note(text) = text
    end
    class Catalogue
      include Diary
      def self.reset = note("reset")
    end
    Catalogue.reset
  `));

  it("leaves alone a base class whose subclasses extend the module", () =>
    checkWorking(`
    module Diary; def note(text) = text; end
    class Base
      include Diary
      def self.reset = note("reset")
    end
    class Catalogue < Base
      extend Diary
    end
    Catalogue.reset
  `));

  it("leaves alone an object that a method extends", () =>
    checkWorking(`
    module Diary; def note(text) = text; end
    class Catalogue
      extend Diary
      def logged = extend(Diary)
      def touch = note("a")
    end
    Catalogue.new.logged.touch
  `));

  it("leaves alone a top-level include", () =>
    checkWorking(`
    module Diary; def note(text) = text; end
    include Diary
    class Catalogue
      def self.reset = note("reset")
    end
    Catalogue.reset
  `));

  it("knows the class of a literal", () =>
    checkBroken(`
    module Loud
      def shout = upcase
    end
    String.extend(Loud)
    "hey".shout
          ^^^^^ error wrong-mixin-verb: Its instances get them from \`include\`
  `));

  it("does not take a wrapper that is prepended to Object for a class method", () =>
    checkWorking(`
    require "json"
    module Framed
      def to_json(*) = "[#{super}]"
    end
    Object.prepend(Framed)
    raise unless Object.new.to_json.start_with?("[")
  `));
});
