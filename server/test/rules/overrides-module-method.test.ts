import { describe, it } from "vitest";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("overrides-module-method", () => {
  it("reports a finder named private, with the evidence", () =>
    checkBroken(`
    class Repo
      def self.private = []
               ^^^^^^^ warning overrides-module-method: \`private\` runs this method, and hides nothing
      private
      ^^^^^^^ related: This means Ruby's \`private\`
      def token = 1
    end
    raise if Repo.new.respond_to?(:token)
  `));

  it("reports it for a subclass's use", () =>
    checkBroken(`
    class Base; class << self; def protected = []; end; end
                                   ^^^^^^^^^ warning overrides-module-method
    class Page < Base
      protected
      def key = 1
    end
    raise if Page.new.respond_to?(:key)
  `));

  it("reports a concern's class method", () =>
    checkBroken(`
    module Visible
      extend ActiveSupport::Concern
      class_methods { def public = [] }
                          ^^^^^^ warning overrides-module-method
    end
    class Post
      include Visible
      private
      def a = 1
      public
      def b = 2
    end
    Post.new.b
  `));

  it("reports arguments that raise", () =>
    checkBroken(`
    class Room
      def self.private = []
               ^^^^^^^ warning overrides-module-method: raises ArgumentError
      private def code = 1
    end
  `));

  it("reports an attribute of the class", () =>
    checkBroken(`
    class Feed
      class << self; attr_accessor :private; end
                                   ^^^^^^^^ warning overrides-module-method
      private
      def url = 1
    end
    raise if Feed.new.respond_to?(:url)
  `));

  it("reports methods that a loop defines", () =>
    checkBroken(`
    class Doc
      %i[draft private].each { |state| define_singleton_method(state) { state } }
                                       ^^^^^^^^^^^^^^^^^^^^^^^ warning overrides-module-method
      private
      def body = 1
    end
    raise if Doc.new.respond_to?(:body)
  `));

  it("reports an include that no longer mixes in", () =>
    checkBroken(`
    module Paged; def page = 1; end
    class Query; def self.include(*names) = (@included = names); end
                          ^^^^^^^ warning overrides-module-method
    class Search < Query; include Paged; end
    raise unless Search.new.respond_to?(:page)
  `));

  it("reports an extend that a hook needs", () =>
    checkBroken(`
    module Named
      module ClassMethods; def label = 1; end
      def self.included(base) = base.extend(ClassMethods)
    end
    class Lease
      def self.extend(months) = months
               ^^^^^^ warning overrides-module-method
      include Named
    end
    raise unless Lease.respond_to?(:label)
  `));

  it("reports a const_get that a mixin needs", () =>
    checkBroken(`
    module Limited; def limit = self.class.const_get(:LIMIT); end
    class Physics
      include Limited
      LIMIT = 3
      def self.const_get(name) = { c: 299 }[name]
               ^^^^^^^^^ warning overrides-module-method
    end
    raise unless Physics.new.limit == 3
  `));

  it("reports reflection that a superclass needs", () =>
    checkBroken(`
    class Enum; def self.values = constants.map { const_get(_1) }; end
    class Unit < Enum
      METRE = 1
      def self.constants = [3.14]
               ^^^^^^^^^ warning overrides-module-method
    end
    Unit.values
  `));

  it("reports a name that needs an argument", () =>
    checkBroken(`
    class Plugin
      def self.name(text) = @title = text
               ^^^^ warning overrides-module-method
      def describe = self.class.name
    end
    Plugin.new.describe
  `));

  it("leaves an override alone that keeps the meaning", () =>
    checkWorking(`
    module Extra; end
    class Tracked
      def self.include(*modules) = super.tap { @seen = modules }
      def self.attr_reader(*names) = names.each { |name| define_method(name) { 1 } }
      class << self
        alias hide private
        def private(*names) = hide(*names)
      end
      def self.name = "Other"
      include Extra
      attr_reader :a
      private :a
      def label = self.class.name
    end
    raise if Tracked.new.respond_to?(:a)
  `));

  it("leaves one alone that is only called for its new meaning", () =>
    checkWorking(`
    class Query
      def self.include(name) = name
      def self.public = [1]
      def self.constants = [2]
      def self.attr(name) = name
      def self.all = public + constants
      include :author
      attr :title
      FIRST = public
    end
    raise unless Query.all == [1, 2]
  `));

  it("leaves the uses above the override alone, and those in the singleton class", () =>
    checkWorking(`
    class Repo
      private
      def token = 1
      class << self
        def private = []
        private
        def secret = 1
      end
    end
    raise if Repo.new.respond_to?(:token) || Repo.respond_to?(:secret)
  `));

  it("does not take a call in a top-level method for one on the class", () =>
    checkWorking(`
    module Lexicon
      def self.name(id) = "card #{id}"
    end
    def title = name.upcase
    raise unless Struct.new(:name).new("a").send(:title) == "A"
  `));
});
