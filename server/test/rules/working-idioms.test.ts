import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("state that is shared on purpose", () => {
  it("only informs of a value that is changed for the length of a block", () =>
    checkWorking(`
    module Indent
      @@depth = 0
      def nested
        @@depth += 1
        ^^^^^^^ information shared-class-variable
        yield
      ensure
        @@depth -= 1
      end
      def pad = " " * @@depth
    end
    class List; include Indent; end
    class Item; include Indent; end
    List.new.nested { Item.new.nested { raise unless Item.new.pad == "  " } }
    List.new.pad
  `));

  it("leaves alone a global switch that a task sets, or that a test sets and puts back", () =>
    void checkFindings(`
    class Migration
      cattr_accessor :verbose, default: true
      @@limit = 1
      def self.limit=(value); @@limit = value; end
    end
    class Schema < Migration; end
    class AddUsers < Migration; end
    task(:load) { Schema.verbose = false }
    test "limit" do
      Schema.limit = 5
    ensure
      Schema.limit = 1
    end
  `));

  it("leaves alone a collection that a test puts back", () =>
    checkWorking(`
    require "active_support/all"
    class Example; class_attribute :names, default: {}; end
    class NamesExample < Example
      def setup = @saved = names.dup
      def teardown = names.replace(@saved)
    end
    NamesExample.new.tap(&:setup).teardown
  `));

  it("leaves alone one helper that the first instance builds for all", () =>
    checkWorking(`
    Visitor = Struct.new(:receiver)
    class Evaluator
      def initialize = @@visitor ||= Visitor.new(self)
    end
    class Checker < Evaluator; end
    class Printer < Evaluator; end
    Checker.new
    Printer.new
  `));
});

describe("methods that are overridden on purpose", () => {
  it("leaves alone skipped state whose private reader only overridden methods call", () =>
    checkWorking(`
    module Leveled
      def initialize = @key = :level
      def level = key.to_s
      private
      attr_reader :key
    end
    class Broadcast
      include Leveled
      def initialize = @loggers = []
      def level = @loggers.size
    end
    Broadcast.new.level
  `));

  it("finds a class's own constant before that of a prepended module", () =>
    checkWorking(`
    module Front; LIMIT = 1; end
    class Order
      prepend Front
      Module.new.module_eval { LIMIT = 2 }
    end
    raise unless Order::LIMIT == 2
  `));

  it("leaves alone a hook's method that only passed the call on", () =>
    checkWorking(`
    module Views
      def self.included(host) = host.class_eval { def copy(*) = super }
      def copy = 1
    end
    class Generator
      include Views
      def copy = super + 1
    end
    raise unless Generator.new.copy == 2
  `));

  it("leaves alone an empty placeholder", () =>
    checkWorking(`
    module Rendering; def helpers; end; end
    module Helpers
      def self.included(host) = host.class_eval { def helpers = [] }
    end
    class Page; include Helpers; include Rendering; end
    Page.new.helpers
  `));

  it("leaves alone one of many wrappers that a loop defines", () =>
    checkWorking(`
    module Counting
      %i[on_field on_type].each { |name| define_method(name) { super() + 1 } }
    end
    module NoTypes; def on_type = 0; end
    class Base; def on_field = 1; def on_type = 1; end
    class Visitor < Base; include Counting; include NoTypes; end
    raise unless Visitor.new.on_field == 2
  `));

  it("leaves alone a module that builds on another and replaces a part", () =>
    checkWorking(`
    module Input
      def wrap = "<#{super}>"
      def label = "label"
    end
    module Filter; include Input; def wrap = "filter"; end
    class Slider; include Filter; end
    Slider.new.then { |slider| slider.wrap + slider.label }
  `));
});

describe("assignments that are values", () => {
  it("leaves alone the accumulator of a block", () =>
    checkWorking(`
    class Cart
      attr_accessor :total
      def sum(prices) = prices.inject(0) { |total, price| total += price }
    end
    raise unless Cart.new.sum([1, 2]) == 3
  `));

  it("leaves alone a named result that the caller stores", () =>
    checkWorking(`
    class Cart
      attr_accessor :total
      def compute
        total = 1 + 2
      end
      def refresh = self.total = compute
    end
    raise unless Cart.new.tap(&:refresh).total == 3
  `));
});

describe("methods that arrive at run time", () => {
  it("sees what a method gives an object before it calls it", () =>
    void checkFindings(`
    module Sized; def size = 1; end
    class Thing; def self.make = new; def self.color = 1; def self.size = 1; end
    class Examples
      def first
        thing = Thing.new
        def thing.make = 1
        thing.make
      end

      def second
        thing = Thing.new
        class << thing; attr_accessor :color; end
        thing.color
      end

      def third
        thing = Thing.new
        thing.extend(Sized)
        thing.size
      end
    end
  `));

  it("expects a framework to run the methods of its subclasses", () =>
    void checkFindings(`
    class Thing; def self.size = 1; end
    class ThingTest < Minitest::Test
      def setup = subject_class.define_method(:size) { 2 }
      def test_size = assert_equal(2, Thing.new.size)
    end
  `));

  it("expects a method that installs a mixin to be called from outside", () =>
    void checkFindings(`
    module Rates; def rate = 1; end
    class Order; include Rates; end
    module Shop
      def self.install! = Order.extend(Rates)
      def self.rate = Order.rate
    end
  `));

  it("leaves alone a method that serves only the hosts that call a macro", () =>
    checkWorking(`
    module Search
      def self.included(host) = host.extend(Macros)
      module Macros; def searchable = extend(Finders); end
      module Finders; def index = []; end
      def similar = self.class.index
    end
    class Record; include Search; end
  `));

  it("leaves alone a mixin that C code defines before Ruby reopens it", () =>
    void checkFindings(`
    #- lib/carpet.rb
    require "carpet.so"
    module Carpet
      class Smart; include Pants; end
      module Pants; def render = 1; end
    end
  `));

  it("only warns of a method that a gem's C part may define", () =>
    void checkFindings(`
    #- lib/ffi.rb
    begin
      require "#{RUBY_VERSION}/ffi_c"
    rescue LoadError
      require "ffi_c"
    end
    require "ffi/pointer"
    #- lib/ffi/pointer.rb
    module FFI
      class Pointer
        def self.size = 8
        def empty? = size.zero?
                     ^^^^ warning wrong-side-call: unless the native extension \`ffi_c\` defines it.
      end
    end
  `));

  it("leaves alone a method that method_added copies to the class", () =>
    checkWorking(`
    require "forwardable"
    class Prime
      class << self
        extend Forwardable
        def instance = new
        def method_added(name) = (class << self; self; end).def_delegator(:instance, name)
      end
      def prime?(number) = number == 2
    end
    raise unless Prime.prime?(2)
  `));

  it("only warns in a class that extends a module which was not read", () =>
    void checkFindings(`
    class Registry
      extend Threads::PerThread
      attr_reader :suppressed
    end
    def suppressed?(name) = Registry.suppressed[name]
                                     ^^^^^^^^^^ warning attr-outside-singleton: unless \`Threads::PerThread\`, which was not read
  `));

  it("does not blame a script's include for a slip inside the namespace", () =>
    void checkFindings(`
    module Prof
      class Config; def lsp = 1; end
      class Span; def self.from(range) = lsp[:start]; end
    end
    include Prof
  `));

  it("leaves alone a module function that only includers are to call", () =>
    checkWorking(`
    module Solver; def solve = 1; end
    module Newton
      include Solver
      module_function
      def step = solve
    end
  `));

  it("reports that module function once it is called on the module", () =>
    checkBroken(`
    module Solver; def solve = 1; end
    module Newton
      include Solver
      module_function
      def step = solve
                 ^^^^^ error wrong-mixin-verb
    end
    Newton.step
  `));

  it("leaves alone a host's own macro that is named prepend", () =>
    checkWorking(`
    class Lexer; def self.prepend(state) = state; end
    module Common
      def self.extended(base) = base.prepend(:root)
    end
    class Script < Lexer; extend Common; end
  `));

  it("leaves alone a mixin that const_missing supplies", () =>
    checkWorking(`
    module Auto
      def self.const_missing(name) = const_set(name, Module.new)
      class Host; include Auto::Later; end
      module Later; end
    end
  `));
});

describe("calls that are meant to fail", () => {
  it("leaves alone a block whose taker rescues the error, and a rescue that asks for it", () =>
    checkWorking(`
    class Order; def total = 1; end
    def missing?
      yield
      false
    rescue NoMethodError
      true
    end
    raise unless missing? { Order.total }
    begin
      Order.total
    rescue => error
      raise unless error.is_a?(NoMethodError)
    end
  `));
});

describe("slips that do no harm", () => {
  it("leaves alone the initialize of a module that a class extends", () =>
    checkWorking(`
    module Configurable
      def initialize = @config = self.class.settings
      def settings = {}
    end
    class Container; extend Configurable; end
    Container.settings
  `));

  it("only informs of the wrong name in an error message", () =>
    checkWorking(`
    class Query
      def self.decode = raise(ArgumentError, "#{self.class} is a query")
                                                ^^^^^^^^^^ information class-of-class
    end
  `));

  it("warns of it where the message is looked at", () =>
    checkBroken(`
    class Query
      def self.decode = raise(ArgumentError, "#{self.class} is a query")
                                                ^^^^^^^^^^ warning class-of-class
    end
    message = begin; Query.decode; rescue ArgumentError => error; error.message; end
    raise unless message == "Query is a query"
  `));

  it("only informs of a module function that uses its class as a key", () =>
    checkWorking(`
    module Warnings
      module_function
      def once(text) = Warnings.note(text, self.class)
                                           ^^^^^^^^^^ information class-of-class
      def self.note(text, key) = [key, text]
    end
    class Parser; include Warnings; end
    class Lexer; def warn_once = Warnings.once("a"); end
    Lexer.new.warn_once
  `));

  it("only informs of a class method among private instance methods", () =>
    checkWorking(`
    class Channel
      def self.open(uri) = parse(uri)
      private
      def self.parse(uri) = uri
               ^^^^^ information ineffective-private
      def close = nil
    end
    Channel.open("a")
  `));
});
