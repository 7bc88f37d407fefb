import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";

describe("the fixes of wrong-mixin-verb", () => {
  it("changes include to extend", () =>
    checkFix(
      `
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
  `,
      `
    #- main.rb
    require_relative "lib/shop/finders"
    class Shop::Order
      extend Shop::Finders
    end
    class Rush < Shop::Order; end
    Rush.lookup(1)
  `,
      { safe: false },
    ));

  it("changes extend to include", () =>
    checkFix(
      `
    module Greeting
      def hello = "hi"
    end
    class Porter
      extend Greeting
    end
    porter = Porter.new
    porter.hello
  `,
      `
    module Greeting
      def hello = "hi"
    end
    class Porter
      include Greeting
    end
    porter = Porter.new
    porter.hello
  `,
      { safe: false },
    ));

  it("adds the other verb where both sides are used", () =>
    checkFix(
      `
    module Diary
      def note(text) = text
    end
    class Catalogue
      include Diary # keeps a log
      def touch = note("touched")
      def self.reset = note("reset")
    end
    Catalogue.new.touch
    Catalogue.reset
  `,
      `
    module Diary
      def note(text) = text
    end
    class Catalogue
      include Diary # keeps a log
      extend Diary

      def touch = note("touched")
      def self.reset = note("reset")
    end
    Catalogue.new.touch
    Catalogue.reset
  `,
    ));

  it("changes the verb inside send", () =>
    checkFix(
      `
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
  `,
      `
    module Billing
      def self.included(base)
        base.send(:extend, ClassMethods)
      end
      module ClassMethods
        def rate = 3
      end
    end
    class Order
      include Billing
    end
    Order.rate
  `,
      { safe: false },
    ));

  it("splits a statement with several modules", () =>
    checkFix(
      `
    module Sorting; def order = 1; end
    module Paging; def page = 2; end
    class List
      include Sorting, Paging
    end
    List.new.order
    List.page
  `,
      `
    module Sorting; def order = 1; end
    module Paging; def page = 2; end
    class List
      include Sorting
      extend Paging
    end
    List.new.order
    List.page
  `,
      { safe: false },
    ));

  it("includes the module outside class << self", () =>
    checkFix(
      `
    module Paging; def page = 2; end
    class List
      class << self
        include Paging
      end
    end
    List.new.page
  `,
      `
    module Paging; def page = 2; end
    class List
      include Paging

      class << self
        include Paging
      end
    end
    List.new.page
  `,
    ));

  it("changes extend inside class << self", () =>
    checkFix(
      `
    module Paging; def page = 2; end
    class List
      class << self
        extend Paging
      end
    end
    class Feed < List; end
    Feed.page
  `,
      `
    module Paging; def page = 2; end
    class List
      class << self
        include Paging
      end
    end
    class Feed < List; end
    Feed.page
  `,
      { safe: false },
    ));

  it("extends an object", () =>
    checkFix(
      `
    module Paging; def page = 2; end
    class List; end
    list = List.new
    list.include Paging
  `,
      `
    module Paging; def page = 2; end
    class List; end
    list = List.new
    list.extend Paging
  `,
    ));

  it("prepends the wrapper of a class method to the singleton class", () =>
    checkFix(
      `
    module Cached
      def find = [:cached, super]
    end
    class Shelf
      prepend Cached
      def self.find = :book
    end
    print Shelf.find.inspect
  `,
      `
    module Cached
      def find = [:cached, super]
    end
    class Shelf
      singleton_class.prepend Cached
      def self.find = :book
    end
    print Shelf.find.inspect
  `,
      { safe: false, output: "[:cached, :book]" },
    ));
});
