import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("class-ivar-not-inherited", () => {
  it("reports a read through a subclass, across files", () =>
    checkBroken(`
    #- base.rb
    module Api
      class Base
        @headers = {}
        ^^^^^^^^ related: for \`Api::Base\` alone
        def self.headers = @headers
                           ^^^^^^^^ warning class-ivar-not-inherited: \`@headers\` is nil for \`Users\`: it is set on the superclass \`Api::Base\`
      end
    end
    #- main.rb
    require_relative "base"
    class Users < Api::Base; end
    Users.headers.size
    ^^^^^^^^^^^^^ related: \`Users\` reads it
  `));

  it("reports a Concern's block and a macro in a grandchild", () =>
    checkBroken(`
    require "active_support/all"
    module Rules
      extend ActiveSupport::Concern
      included { @rules = [] }
      class_methods do
        def rule(name) = @rules << name
                         ^^^^^^ warning class-ivar-not-inherited: for \`Admin\`
      end
    end
    class Form; include Rules; rule :a; end
    class Login < Form; end
    class Admin < Login; rule :b; end
  `));

  it("follows initialize, a local and self.class", () =>
    checkBroken(`
    class Shape
      class << self
        attr_reader :sides
                    ^^^^^^ warning class-ivar-not-inherited: for \`Square\`
      end
      @sides = 0
      def initialize = @corners = self.class.sides + 0
    end
    class Square < Shape; end
    shape = Square.new
  `));

  it("reports code that nothing runs at load time", () =>
    checkWorking(`
    class Mailer
      def self.sender(address) = @sender = address
      def self.from = @sender
                      ^^^^^^^ warning class-ivar-not-inherited: for \`Weekly\`
      sender "a"
    end
    class Weekly < Mailer
      def deliver = self.class.from.upcase
    end
  `));

  it("leaves alone a lazy value, a copy in inherited, a fallback and an own value", () =>
    checkWorking(`
    class Base
      @a = @b = @c = @d = [1]
      class << self
        attr_accessor :b, :d
        def a = @a ||= []
        def c = @c || superclass.c
        def inherited(child) = child.b = b.dup
      end
    end
    class Child < Base; self.d = [2]; end
    Child.a + Child.b + Child.c + Child.d
  `));

  it("leaves alone what is meant to stay with one class", () =>
    checkWorking(`
    class Record
      class << self
        attr_accessor :abstract, :label
        def abstract? = abstract == true
        def title = label ? label.upcase : name
      end
      self.abstract = true
      self.label = "record"
    end
    class User < Record; end
    raise if User.abstract? || User.title != "User" || !User.label.nil?
  `));

  it("leaves alone a subclass that is set up later, or by a computed name", () =>
    checkWorking(`
    class Store
      @path = "a"
      @size = 1
      def self.open(path) = @path = path
      def self.path = @path
      def self.size = @size
      def self.inherited(child) = %w[size].each { |name| child.instance_variable_set("@#{name}", 2) }
    end
    class Cache < Store; end
    def boot(store) = store.open("b")
    def run = Cache.path + Cache.size.to_s
  `));

  it("reports a read in the subclass's own body", () =>
    checkBroken(`
    class Base; @plugins = []; end
    class Child < Base; @plugins << :a; end
                        ^^^^^^^^ warning class-ivar-not-inherited: for \`Child\`
  `));

  it("reports an inherited hook that runs for a grandchild", () =>
    checkBroken(`
    class Plugin
      @all = []
      def self.inherited(child) = @all << child
                                  ^^^^ warning class-ivar-not-inherited: for \`Exporter\`
    end
    class Exporter < Plugin; end
    class Csv < Exporter; end
  `));

  it("leaves alone code that minds which class it runs for", () =>
    checkWorking(`
    class Base
      @a = @b = 1
      def self.a = self == Base ? @a : Base.a
      def self.b
        return superclass.b unless instance_variable_defined?(:@b)
        @b
      end
    end
    class Child < Base; end
    def total = Child.a + Child.b
  `));

  it("reports a list that a macro starts, and that falls back to an empty one", () =>
    checkBroken(`
    class Form
      def self.field(name) = (@fields ||= []) << name
      def self.fields = @fields || []
                        ^^^^^^^ warning class-ivar-not-inherited: nil for \`Signup\`
      field :token
    end
    class Signup < Form; end
    raise unless Signup.fields == [:token]
  `));

  it("leaves alone an empty list that is expected", () =>
    checkWorking(`
    class Form
      def self.field(name) = (@fields ||= []) << name
      def self.fields = @fields || []
      field :token
    end
    class Signup < Form; end
    raise unless Signup.fields.empty?
  `));

  it("does not take += for a first value", () =>
    checkBroken(`
    class Ticket
      @sold = 0
      class << self
        attr_accessor :sold
                      ^^^^^ warning class-ivar-not-inherited: nil for \`DayTicket\`
      end
      def initialize = self.class.sold += 1
    end
    class DayTicket < Ticket; end
    DayTicket.new
  `));

  it("follows a delegate to the class, past a macro that stores only what is present", () =>
    checkBroken(`
    require "active_support/all"
    class Ferry
      def self.berth(code = nil)
        @berth = code if code.present?
        @berth
        ^^^^^^ warning class-ivar-not-inherited: nil for \`NightFerry\`
      end
      delegate :berth, to: :class
      berth "B4"
    end
    class NightFerry < Ferry; end
    NightFerry.new.berth.size
  `));

  it("reports an accessor that a macro defines for the class which calls it", () =>
    checkBroken(`
    module Shelving
      def shelvable(flag)
        singleton_class.attr_accessor :setup
                                      ^^^^^^ warning class-ivar-not-inherited: nil for \`Atlas\`
        self.setup = { flag: flag }
      end
      def flag = setup[:flag]
    end
    class Table; extend Shelving; end
    class Book < Table; shelvable :boxed; end
    class Atlas < Book; end
    Atlas.flag
  `));
});
