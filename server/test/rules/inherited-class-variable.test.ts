import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("inherited-class-variable", () => {
  it("reports each subclass that declares the variable again", () =>
    checkBroken(`
    #- shape.rb
    module Geo
      class Shape
        @@sides = 0
        ^^^^^^^ related: \`Geo::Shape\` owns
        def self.sides = @@sides
      end
    end
    #- main.rb
    require_relative "shape"
    class Triangle < Geo::Shape
      @@sides = 3
      ^^^^^^^ warning inherited-class-variable: \`Triangle\` overwrites \`@@sides\` for \`Geo::Shape\` too
    end
    raise unless Geo::Shape.sides == 0
  `));

  it("reports a cattr that is set or filled on a subclass, also from a Concern", () =>
    checkBroken(`
    require "active_support/all"
    module Queued
      extend ActiveSupport::Concern
      included { cattr_accessor :queue, default: "low" }
    end
    class Job; include Queued; cattr_accessor :tags, default: []; end
    class Mailing < Job
      self.queue = "mail"
           ^^^^^ warning inherited-class-variable
    end
    class Export < Job; end
    Export.tags << :slow
           ^^^^ warning inherited-class-variable: \`Export\` changes \`@@tags\` for \`Job\` and \`Mailing\`
    raise unless Job.queue == "low"
  `));

  it("reports an inherited macro once", () =>
    checkBroken(`
    class Form
      @@fields = []
      class << self
        def field(name) = @@fields << name
                          ^^^^^^^^ warning inherited-class-variable
        def fields = @@fields
      end
    end
    class Login < Form; field :user; end
    class Search < Form; field :query; end
    raise unless Search.fields == [:query]
  `));

  it("reports the one call of a writer on a subclass", () =>
    checkBroken(`
    class Api
      @@host = "example"
      def self.host = @@host
      def self.host=(value)
        @@host = value
      end
    end
    class Staging < Api; end
    Staging.host = "staging"
            ^^^^ warning inherited-class-variable
    raise unless Api.host == "example"
  `));

  it("reports a memo that depends on the class, and reflection", () =>
    checkBroken(`
    class Model
      @@unit = :m
      def self.table = @@table ||= name.downcase
                       ^^^^^^^ warning inherited-class-variable
    end
    class User < Model; class_variable_set(:@@unit, :km); end
                        ^^^^^^^^^^^^^^^^^^ warning inherited-class-variable
    class Post < Model; end
    raise unless [User.table, Post.table] == %w[user post]
  `));

  it("reports an overriding method that memoises into the same variable", () =>
    checkBroken(`
    class Report
      def self.columns = @@columns ||= [:id]
    end
    class Sales < Report
      def self.columns = @@columns ||= [:total]
                         ^^^^^^^^^ warning inherited-class-variable
    end
    Report.columns
    raise unless Sales.columns == [:total]
  `));

  it("reports a count that only subclasses are asked for", () =>
    checkBroken(`
    class Animal
      @@count = 0
      def initialize = @@count += 1
                       ^^^^^^^ warning inherited-class-variable: \`Cat\` and \`Dog\` each get the total
      def self.count = @@count
    end
    class Cat < Animal; end
    class Dog < Animal; end
    Cat.new
    raise unless Cat.count == 1 && Dog.count == 0
  `));

  it("leaves alone settings on the owner, registries, counters and caches", () =>
    checkWorking(`
    require "active_support/all"
    class Format
      cattr_accessor :strict
      @@all = []
      @@by_key = {}
      @@made = 0
      @@cache = {}
      def self.inherited(child) = @@all << child
      def self.handles(key) = @@by_key[key] = self
      def self.add(key, format) = @@by_key[key] = format
      def self.find(key) = @@cache[key] ||= @@by_key[key]
      def self.made = @@made
      def initialize = @@made += 1
    end
    class Csv < Format; handles :csv; @@by_key[:tsv] = Csv; end
    class Xml < Format; add :xml, self; def self.forget = @@cache = {}; end
    Format.strict = true
    Csv.find(:xml).new
    raise unless Format.made == 1 && Csv.made == Xml.made
  `));

  it("reports a macro that declares its cattr again on a subclass", () =>
    checkBroken(`
    require "active_support/all"
    module Sorting
      def sorted_by(field)
        cattr_accessor :order
        self.order = field
             ^^^^^ warning inherited-class-variable: \`Draft\` overwrites \`@@order\` for \`Post\`
      end
    end
    class Record; extend Sorting; end
    class Post < Record; sorted_by :date; end
    class Draft < Post; sorted_by :title; end
    raise unless Post.order == :date
  `));

  it("reports an inherited hook that keeps the last subclass", () =>
    checkBroken(`
    class Page
      def self.inherited(child) = @@title = child.name
                                  ^^^^^^^ warning inherited-class-variable
      def self.title = @@title
    end
    class Home < Page; end
    class About < Page; end
    raise unless Home.title == "Home"
  `));

  it("leaves alone what only the parent is asked for, and a value that is put back", () =>
    checkWorking(`
    class Command
      @@blocks = {}
      @@log = []
      @@quiet = false
      class << self
        def on(key, &block) = @@blocks[key] = block
        def run(key) = @@blocks[key].call
        def log = @@log
        def quiet=(value)
          @@quiet = value
        end
      end
      def note(line) = @@log << line
    end
    class Build < Command
      on(:build) { new.note(1) }
      def silently
        self.class.quiet = true
        yield
      ensure
        self.class.quiet = false
      end
    end
    class Clean < Command; on(:clean) { 2 }; end
    Command.run(:build)
    Clean.new.note(2)
    raise unless Command.log == [1, 2]
  `));

  it("leaves alone a value for all that passes through an instance variable", () =>
    checkWorking(`
    class Driver
      def locale
        @locale = ENV.fetch("NO_SUCH_LOCALE", "C")
        @@locale = @locale
      end
      def self.locale = @@locale
    end
    class Fast < Driver; def start = locale; end
    class Safe < Driver; def start = locale; end
    Fast.new.start
    Safe.new.start
    raise unless Fast.locale == "C"
  `));

  it("reports a value of the class that passes through an instance variable", () =>
    checkBroken(`
    class Driver
      def locale
        @locale = self.class.name
        @@locale = @locale
        ^^^^^^^^ warning inherited-class-variable
      end
      def self.locale = @@locale
    end
    class Fast < Driver; def start = locale; end
    class Safe < Driver; def start = locale; end
    Fast.new.start
    Safe.new.start
    raise unless Fast.locale == "Fast"
  `));

  it("does not take a start value in initialize for a question about the count", () =>
    checkWorking(`
    class Widget
      def initialize
        @@anchor ||= 100
      end
    end
    class Label < Widget; end
    class List < Widget
      def add
        anchor = @@anchor
        @@anchor += 1
        anchor
      end
    end
    Label.new
    raise if List.new.add == List.new.add
  `));

  it("leaves alone a value that is handed to the inherited hook", () =>
    checkWorking(`
    class Vocabulary
      @@uri = nil
      def self.at(uri)
        @@uri = uri
        self
      end

      def self.inherited(child)
        super
        child.const_set(:URI, @@uri) if @@uri
        @@uri = nil
      end
    end
    class Strict < Vocabulary; end
    class Loose < Vocabulary.at("loose"); end
    class Exact < Strict.at("exact"); end
    raise unless [Loose::URI, Exact::URI] == %w[loose exact]
  `));

  it("leaves alone a fixed value that a subclass repeats", () =>
    checkWorking(`
    class Markup
      @@number = defined?(BigDecimal) ? BigDecimal : Float
      def self.number = @@number
    end
    class SafeMarkup < Markup
      @@number = defined?(BigDecimal) ? BigDecimal : Float
    end
    raise unless Markup.number == SafeMarkup.number
  `));

  it("reports the same words where they mean another constant", () =>
    checkBroken(`
    class Upload
      LIMIT = 1
      @@limit = LIMIT
      def self.limit = @@limit
    end
    class Video < Upload
      LIMIT = 50
      @@limit = LIMIT
      ^^^^^^^ warning inherited-class-variable
    end
    raise unless Upload.limit == 1
  `));

  it("reports a subclass that a file of settings reopens", () =>
    checkBroken(`
    #- exporters.rb
    class Exporter
      @@separator = ","
      def separator = @@separator
    end
    class Payroll < Exporter; end
    #- config/payroll_format.rb
    class Payroll
      @@separator = ";"
      ^^^^^^^^^^^ warning inherited-class-variable
    end
    #- main.rb
    require_relative "exporters"
    require_relative "config/payroll_format"
    raise unless Exporter.new.separator == ","
  `));

  it("leaves the `cattr_*` of a test's class alone", () =>
    checkFindings(`
    #- lib/job.rb
    class Job; end
    #- test/jobs.rb
    class Recorder < Job
      cattr_accessor :seen, default: []
    end
    class Rows < Recorder; def step(row) = self.class.seen << row; end
    class Lines < Recorder; def step(line) = self.class.seen << line; end
    Rows.seen = []
    Lines.seen = []
  `));

  it("tells a registry from a table of settings by its keys, and not by the name of its macro", () =>
    checkWorking(`
    class Command
      @@blocks = {}
      @@settings = {}
      def self.on(key, &block) = @@blocks[key] = block
      def self.register(key, value) = @@settings[key] = value
                                      ^^^^^^^^^^ warning inherited-class-variable
      def run(key) = @@blocks[key].call(@@settings[:tries])
    end
    class Build < Command; on(:build) { |tries| tries }; register :tries, 1; end
    class Clean < Command; on(:clean) { |tries| tries }; register :tries, 2; end
  `));
});
