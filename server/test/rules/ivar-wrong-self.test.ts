import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("ivar-wrong-self", () => {
  it("reports a class body and an instance method", () =>
    checkBroken(`
    class Cart
      @items = []
      ^^^^^^ related: of the class \`Cart\` itself
      def add(item) = @items << item
                      ^^^^^^ warning ivar-wrong-self: read on an instance of \`Cart\`, but set only on the class \`Cart\` itself
      def size = @items.size
    end
    Cart.new.add(1)
  `));

  it("reports a class method that reads what initialize sets", () =>
    checkBroken(`
    class Feed
      def initialize(url) = @url = url
      def to_s = @url
      def self.host = @url.split("/")
                      ^^^^ warning ivar-wrong-self: read on the class \`Feed\` itself
    end
    Feed.host
  `));

  it("reports the body of a mixin, across files", () =>
    checkBroken(`
    #- stock.rb
    module Shop
      module Stock
        @count = 0
        def bump = @count += 1
                   ^^^^^^ warning ivar-wrong-self: set only on the module \`Shop::Stock\` itself
      end
    end
    #- main.rb
    require_relative "stock"
    class Shelf; extend Shop::Stock; end
    Shelf.bump
  `));

  it("reports a Concern's included block, and a hook that sets it on the host", () =>
    checkBroken(`
    require "active_support/all"
    module Logged
      extend ActiveSupport::Concern
      included { @lines = [] }
      def log = @lines << 1
                ^^^^^^ warning ivar-wrong-self
    end
    module Timed
      def self.included(base) = base.instance_variable_set(:@times, [])
      def time = @times << 1
                 ^^^^^^ warning ivar-wrong-self
    end
    class Task; include Logged; include Timed; end
    Task.new.log
  `));

  it("reports a reader beside a variable in the body of class << self", () =>
    checkBroken(`
    class Config
      class << self
        attr_accessor :level
                      ^^^^^^ warning ivar-wrong-self: \`level\` returns nil: it reads \`@level\` on the class \`Config\` itself, but set only on the singleton class of \`Config\`
        @level = 1
      end
    end
    Config.level + 1
  `));

  it("reports an instance that reads what a class-level accessor holds", () =>
    checkBroken(`
    class Client
      class << self
        attr_accessor :token
      end
      def header = @token.upcase
                   ^^^^^^ warning ivar-wrong-self
    end
    Client.token = "a"
    Client.new.header
  `));

  it("reports a module's own method that reads what its hosts set", () =>
    checkBroken(`
    module Registry
      def register(name) = (@names ||= []) << name
      def self.names = @names.sort
                       ^^^^^^ warning ivar-wrong-self
    end
    class A; extend Registry; register :a; end
    Registry.names
  `));

  it("reports a variable of the top level, and of the module around a class", () =>
    checkBroken(`
    @rate = 2
    module Tax
      @base = 1
      class Bill
        def total = @rate * @base
                    ^^^^^ warning ivar-wrong-self: \`main\`
                            ^^^^^ warning ivar-wrong-self
      end
    end
    Tax::Bill.new.total
  `));

  it("leaves alone a variable that is also set where it is read", () =>
    checkWorking(`
    module Util
      extend self
      @cache = {}
      def fetch = @cache
    end
    class Base
      @a = @b = @c = @d = @e = 1
      attr_writer :a
      def initialize(options) = options.each { |key, value| instance_variable_set("@b#{key}", value) }
      def later(&block) = instance_exec(&block)
      def all = [@a, @b, @c, @d, @e ||= 2]
    end
    class Child < Base; def prepare = @c = 2; end
    Child.new({}).later { @d = 2 }
    Child.new({}).a = 2
  `));

  it("leaves alone an instance's optional override of its class's value", () =>
    checkWorking(`
    class Job
      @queue = :low
      def self.queue = @queue
      def queue = @queue || self.class.queue
    end
    raise unless Job.new.queue == :low
  `));

  it("leaves alone what a view or an unseen ancestor may set", () =>
    void checkFindings(`
    module PagesHelper
      @title = "Site"
      def self.title = @title
      def heading = @title.upcase
    end
    class PagesController < Vendor::Controller
      def self.request = @request ||= Object.new
      def show = @request.path
    end
  `));

  it("reports a reader that is called on an instance, once", () =>
    checkBroken(`
    class Kettle
      attr_reader :volts
                  ^^^^^^ warning ivar-wrong-self: \`volts\` returns nil
      @volts = 230
    end
    Kettle.new.volts + 1
  `));

  it("leaves alone variables that a class body only lists", () =>
    checkWorking(`
    class Kettle
      def initialize
        @volts = 230
        @litres = 2
      end

      def label = [@volts, @litres]

      @volts
      @litres
    end
    raise unless Kettle.new.label == [230, 2]
  `));
});
