import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("the judgement of a failing call", () => {
  it("warns in a model", () => {
    checkFindings(`
      class Order < ApplicationRecord
        has_many :items
        scope :paid, -> { where(paid: true) }
        def self.tax_rate = 0.2
        def total = net * tax_rate
                          ^^^^^^^^ warning wrong-side-call: \`tax_rate\` is a class method, and here \`self\` is an instance of \`Order\`.
        def archive_all = 1
        def self.tidy = archive_all
                        ^^^^^^^^^^^ warning wrong-side-call: \`archive_all\` is an instance method, and here \`self\` is the class \`Order\`
      end
    `);
  });

  it("warns in a controller and a job", () => {
    checkFindings(`
      class OrdersController < ApplicationController
        before_action :load_order
        def self.page_size = 20
        def index = Order.limit(page_size)
                                ^^^^^^^^^ warning wrong-side-call
      end
      class SweepJob < ApplicationJob
        def perform = 1
      end
      SweepJob.perform
               ^^^^^^^ warning wrong-side-call: \`perform\` is an instance method, and it is called on the class \`SweepJob\`
      SweepJob.perform_later
    `);
  });

  it("warns of Ruby's own macros in a model's instance method", () => {
    checkFindings(`
      module Admin; end
      class User < ApplicationRecord
        def promote = include(Admin)
                      ^^^^^^^ warning wrong-side-call: \`include\` belongs to classes and modules, and here \`self\` is an instance
        def flag(name) = define_method(name) { true }
                         ^^^^^^^^^^^^^ warning wrong-side-call
        def heading = name + constants.to_s
      end
    `);
  });

  it("warns of a Concern's class method on an instance", () => {
    checkFindings(`
      module Rated
        extend ActiveSupport::Concern
        class_methods do
          def rate_for(region) = 3
        end
      end
      class Order < ApplicationRecord
        include Rated
        def total = rate_for(:eu)
                    ^^^^^^^^ warning wrong-side-call: \`rate_for\` is a class method from \`Rated::ClassMethods\`, and here \`self\`
      end
    `);
  });

  it("is not put off by a correct call elsewhere", () => {
    checkFindings(`
      class Order < ApplicationRecord
        def self.rate_for(region) = 3
        def total = rate_for(:eu)
                    ^^^^^^^^ warning wrong-side-call: That holds unless \`ApplicationRecord\`, which was not read, defines it.
      end
      Order.rate_for(:us)
    `);
  });

  it("stays silent in a mailer", () => {
    checkFindings(`
      class OrderMailer < ApplicationMailer
        def receipt(order) = mail(to: order.email)
      end
      class Notifier < Base
        default from: "shop"
        def welcome(user) = mail(to: user.email)
      end
      OrderMailer.receipt(1).deliver_later
      Notifier.welcome(1).deliver_now
    `);
  });

  it("stays silent in the class method of a migration, which passes calls on to its instance", () => {
    checkFindings(`
      class DropHidden < ActiveRecord::Migration[7.1]
        def self.down = restore
        def restore = 1
      end
    `);
  });

  it("stays silent on current attributes, interactors and view components", () => {
    checkFindings(`
      class Current < ActiveSupport::CurrentAttributes
        def tenant = 1
      end
      class PlaceOrder
        include Interactor
        def call = 1
      end
      class Setup < ActiveInteraction::Base
        def execute = 1
      end
      [Current.tenant, PlaceOrder.call]
    `);
  });

  it("stays silent where a macro names the method", () => {
    checkFindings(`
      class Order < ApplicationRecord
        scope :overdue, -> { all }
        enum status: { paid: 0 }
        belongs_to :customer
        def overdue = true
        def paid = true
        def statuses = []
        def self.customer = nil
        def label = customer
      end
      [Order.overdue, Order.paid, Order.statuses]
    `);
  });

  it("stays silent where a column may have the name", () => {
    checkFindings(`
      #- db/schema.rb
      ActiveRecord::Schema.define do
        create_table("orders") { |t| t.integer "total" }
      end
      #- app/models/order.rb
      class Order < ApplicationRecord
        def self.total = 1
        def label = total.to_s
      end
    `);
  });

  it("stays silent where the class has the same query as its instances", () => {
    checkFindings(`
      class Order < ApplicationRecord
        def first = items.first
        def last = items.last
        def all = items
        def average = 1
        def exists? = true
        def search = 1
        def self.save = 1
        def self.errors = []
        def self.params = []
        def finish = save && errors
      end
      [Order.first]
    `);
  });

  it("stays silent where one of Rails's class methods has an instance method's name", () => {
    checkFindings(`
      class Order < ApplicationRecord
        def average = 1
      end
      Order.average(:total)
    `);
  });

  it("stays silent where one of Rails's instance methods has a class method's name", () => {
    checkFindings(`
      class OrdersController < ApplicationController
        def self.params = []
        def show = params[:id]
      end
    `);
  });

  it("stays silent where the arguments do not fit", () => {
    checkFindings(`
      class Report < Vendor::Document
        def self.font = "serif"
        def heading = font("sans", size: 12)
      end
    `);
  });

  it("stays silent where an override calls its namesake on the other side", () => {
    checkFindings(`
      class Order < Vendor::Record
        def self.fetch_all = new.fetch_all
        def lookup_key = self.class.lookup_key
      end
    `);
  });

  it("stays silent in a block whose self is not known", () => {
    checkFindings(`
      class Order < ApplicationRecord
        before_save { tidy }
        validates :name, if: -> { named? }
        def tidy = 1
        def named? = true
      end
    `);
  });

  it("reports a macro of Rails in a module's body, with no gems", () => {
    checkFindings(`
      module Tagged
        has_many :tags
        ^^^^^^^^ error wrong-side-call: \`has_many\` is a class method of \`ActiveRecord::Base\`, and here \`self\` is the module
      end
      class Order < ApplicationRecord
        include Tagged
      end
    `);
  });

  it("stays silent in a test's helper", () => {
    checkFindings(`
      class OrderTest < ActiveSupport::TestCase
        def self.build_order = 1
        def matcher = include("a")
        test("x") { helper }
        def helper = 1
      end
    `);
  });

  it("keeps apart scripts that reuse a name", () => {
    checkFindings(`
      #- examples/one.rb
      class Shape
        def self.sides = 3
      end
      puts Shape.sides
      #- examples/two.rb
      class Shape
        def sides = 4
      end
      puts Shape.new.sides
      puts Shape.sides
                 ^^^^^ error wrong-side-call: \`sides\` is an instance method, and it is called on the class \`Shape\` itself.
    `);
  });

  it("does not take a method from another script", () => {
    checkFindings(`
      #- lib/shape.rb
      class Shape; end
      #- test/one_test.rb
      class Shape
        def self.sides = 3
      end
      #- test/two_test.rb
      Shape.new.sides
    `);
  });

  it("does not take a test's stand-in for the library that the program uses", () =>
    checkWorking(`
    #- main.rb
    require_relative "lib/lexer"
    raise unless Lexer.rest("abc") == "abc" && Words.new("abc").tail == "abc"
    #- lib/lexer.rb
    require "strscan"
    module Lexer
      def self.rest(text) = StringScanner.new(text).rest
    end
    class Words < StringScanner
      def tail = rest
    end
    #- spec/mocks/string_scanner.rb
    class StringScanner
      def initialize(*); end
      def self.rest; end
    end
  `));

  it("takes the class of a script that loads the calling file", () =>
    checkBroken(`
    #- main.rb
    require_relative "lib/report"
    class Shape
      def self.sides = 3
               ^^^^^ hint wrong-side-call
    end
    Report.sides
    #- lib/report.rb
    module Report
      def self.sides = Shape.new.sides
                                 ^^^^^ error wrong-side-call
    end
  `));

  it("only warns while the class is half typed", () => {
    checkFindings(`
      class Shape
        def self.sides = 3
        def describe = sides
                       ^^^^^ warning wrong-side-call: That holds unless the code that did not parse defines it.
        def sid
      end
    `);
  });

  it("only warns while a mixin in another file is half typed", () => {
    checkFindings(`
      #- lib/sided.rb
      module Sided
        def self.included(base)
          base.extend(
        end
        def sides = 3
      end
      #- lib/shape.rb
      class Shape
        include Sided
        def self.describe = sides
                            ^^^^^ warning wrong-mixin-verb: That holds unless the code that did not parse defines it.
      end
    `);
  });

  it("still reports beside a method that is half typed", () => {
    checkFindings(`
      class Shape
        def self.sides = 3
        def describe = sides
                       ^^^^^ error wrong-side-call: \`sides\` is a class method, and here \`self\` is an instance of \`Shape\`.
        def area
          width *
          (
        end
      end
    `);
  });

  it("sees no shadowed writer in a method that is half typed", () => {
    checkFindings(`
      class Lamp
        attr_accessor :watts
        def tune
          watts = 5
          puts(watts,, "
        end
      end
    `);
  });

  it("is no type checker", () => {
    checkFindings(`
      class Shape
        def describe = nothing_of_the_kind
      end
      Shape.new.name
    `);
  });

  it("leaves alone a host that only a method extends", () =>
    checkWorking(`
    module Sided; def sides = 3; end
    class Shape
      include Sided
      def self.describe = sides
    end
    def prepare(name) = Object.const_get(name).extend(Sided)
    prepare(ARGV[0] || "Shape")
    Shape.describe
  `));

  it("leaves alone subclasses that inherited equips", () =>
    checkWorking(`
    module Sided; def sides = 3; end
    class Shape
      include Sided
      def self.inherited(subclass) = subclass.extend(Sided)
      def self.describe = sides
    end
    Class.new(Shape).describe
  `));

  it("leaves alone a base class that a library's users inherit from", () => {
    checkFindings(`
      module Sided; def sides = 3; end
      class Shape
        include Sided
        def self.inherited(subclass) = subclass.extend(Sided)
        def self.describe = sides
      end
    `);
  });

  it("leaves alone an abstract method that the other side delegates to", () => {
    checkFindings(`
      class Task
        def self.run = new.run
        def start = run
      end
    `);
  });

  it("leaves alone a block that an iterator of the project evaluates", () =>
    checkWorking(`
    class Builder
      def self.each(&block) = new.instance_eval(&block)
      def field = 1
    end
    class Form
      def self.field = 2
      def build(builder) = builder.each { field }
    end
    Form.new.build(Builder)
  `));

  it("leaves alone a block that a class method evaluates on an instance", () =>
    checkWorking(`
    class Shape
      def self.with_instance(&block) = new.instance_eval(&block)
      def sides = 3
      with_instance { sides }
    end
  `));

  it("leaves alone a method_missing on the class side", () =>
    checkWorking(`
    class Shape
      def sides = 3
      class << self
        def method_missing(name, ...) = new.send(name, ...)
      end
    end
    class Square < Shape; end
    Square.sides
  `));

  it("leaves alone delegate_missing_to", () => {
    checkFindings(`
      require "active_support/all"
      class Shape
        def sides = 3
        class << self
          delegate_missing_to :new
        end
      end
      Shape.sides
    `);
  });

  it("leaves alone try and a rescue modifier", () => {
    checkFindings(`
      require "active_support/all"
      class Shape
        def sides = 3
      end
      Shape.try(:sides)
      Shape.sides rescue nil
    `);
  });

  it("reports a call that a script wraps in a plain rescue", () =>
    checkBroken(`
    class Shape
      def sides = 3
    end
    begin
      Shape.sides
            ^^^^^ error wrong-side-call
    rescue => error
      raise error
    end
  `));

  it("reports a call inside the message of a raise", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      def check = raise(ArgumentError, "not #{sides}")
                                              ^^^^^ error wrong-side-call
    end
    Shape.new.check
  `));

  it("reports a call after an unrelated test of self", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      def same?(other)
        return false if self == other
        sides == 3
        ^^^^^ error wrong-side-call
      end
    end
    Shape.new.same?(1)
  `));

  it("reports a call after a test of the collection that self is", () =>
    checkBroken(`
    class Shape
      include Enumerable
      def each = yield(1)
      def self.sides = 3
      def check = include?(1) && sides
                                 ^^^^^ error wrong-side-call
    end
    Shape.new.check
  `));

  it("reports a call although the file defines other methods by computed names", () =>
    checkBroken(`
    class Shape
      %w[red green].each { |colour| define_method("#{colour}?") { true } }
      def self.flag(name) = define_method("#{name}_flag") { true }
      def self.sides = 3
      def describe = sides
                     ^^^^^ error wrong-side-call
    end
    Shape.new.describe
  `));

  it("reports a call although a macro can define any name", () =>
    checkBroken(`
    module Fields
      def field(name) = define_method(name) { 1 }
    end
    class Shape
      extend Fields
      field :width
      def self.sides = 3
      def describe = sides
                     ^^^^^ error wrong-side-call
    end
    Shape.new.describe
  `));

  it("reports a call beside a library that is required", () =>
    checkBroken(`
    require "set"
    require "json"
    require "logger"
    class Shape
      include Comparable
      def <=>(other) = 0
      def self.logger = 3
      def describe = logger
                     ^^^^^^ error wrong-side-call
    end
    Shape.new.describe
  `));

  it("reports a call on an object that a method returns", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
      def self.build = new
    end
    Shape.build.sides
                ^^^^^ error wrong-side-call: \`sides\` is a class method, and it is called on an instance of \`Shape\`.
  `));

  it("reports a call on a parameter, as the script runs it", () =>
    checkBroken(`
    class Shape
      def self.sides = 3
    end
    def describe(shape) = shape.sides
                                ^^^^^ error wrong-side-call
    describe(Shape.new)
  `));

  it("reports a call in a lambda of a script", () =>
    checkBroken(`
    class Shape
      def sides = 3
    end
    check = lambda { Shape.sides }
                           ^^^^^ error wrong-side-call
    check.call
  `));

  it("reports a method with a name that a library gives to every object", () =>
    checkBroken(`
    class Report
      def self.describe = 1
      def print_out = describe
                      ^^^^^^^^ error wrong-side-call
    end
    Report.new.print_out
  `));

  it("is certain of a class that evaluates a string with __LINE__", () =>
    checkBroken(`
    class Shape
      class_eval "def area = 1", __FILE__, __LINE__
      def self.sides = 3
      def describe = sides
                     ^^^^^ error wrong-side-call
    end
    Shape.new.describe
  `));

  it("reports a macro that could define any name, had it run", () =>
    checkBroken(`
    module Fields
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def field(name) = define_method(name) { 1 }
      end
      def add(name) = field(name)
                      ^^^^^ error wrong-side-call: \`field\` is a class method from \`Fields::ClassMethods\`, and here \`self\` is
    end
    class Pile; include Fields; end
    Pile.new.add(:a)
  `));

  it("reports define_method with a computed name", () =>
    checkBroken(`
    class Pile
      def initialize(h)
        h.each do |k, v|
          define_method(k) { v }
          ^^^^^^^^^^^^^ error wrong-side-call: \`define_method\` belongs to classes and modules, and here \`self\` is an instance
        end
      end
    end
    Pile.new(a: 1)
  `));

  it("reports a call in an evaluated string at the evaluation", () =>
    checkBroken(`
    module M
      def reader(name)
        class_eval <<-RUBY
        ^^^^^^^^^^ error wrong-mixin-verb: \`extend M\` gives its methods to \`Pile\` itself. Its instances get them from
          def #{name}; default_for(:#{name}); end
        RUBY
      end
      def default_for(name) = 1
    end
    class Pile; extend M; reader :a; end
    Pile.new.a
  `));

  it("warns under a class of the standard library that was not read", () =>
    checkBroken(`
    require "stringio"
    class Bag < StringIO
      def self.limit_for(x) = 0
      def full? = size > limit_for(1)
                         ^^^^^^^^^ warning wrong-side-call: \`limit_for\` is a class method, and here \`self\` is an instance of \`Bag\`.
    end
    Bag.new.full?
  `));

  it("is sure of a library that lies outside lib/ and requires itself by name", () => {
    checkFindings(`
      #- share/kiln.rb
      require "kiln/shelf"
      #- share/kiln/shelf.rb
      module Kiln
        class Rack
          def self.capacity = 4
          def full? = capacity.zero?
                      ^^^^^^^^ error wrong-side-call
        end
      end
      #- bin/fire.rb
      require "kiln"
    `);
  });
});
