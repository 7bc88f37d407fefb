import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("mixin-not-a-module", () => {
  it("reports prepend of a class from another file", () =>
    checkBroken(`
    #- lib/audit.rb
    module Shop
      class Audit; end
    end
    #- main.rb
    require_relative "lib/audit"
    module Sorting; end
    class Order
      prepend Sorting, Shop::Audit
                       ^^^^^^^^^^^ error mixin-not-a-module: \`Shop::Audit\` is a class, and only a module can be mixed in. Make it a \`module\`,
    end
  `));

  it("reports a class in a hook", () =>
    checkBroken(`
    module Billing
      class ClassMethods; end
      def self.included(base)
        base.extend(ClassMethods)
                    ^^^^^^^^^^^^ error mixin-not-a-module
      end
    end
    class Order; include Billing; end
  `));

  it("reports a Concern whose ClassMethods is a class", () =>
    checkBroken(`
    require "active_support/all"
    module Billing
      extend ActiveSupport::Concern
      class ClassMethods
            ^^^^^^^^^^^^ error mixin-not-a-module: it extends its host with \`Billing::ClassMethods\`, which must be a \`module\`,
      end
    end
    class Order; include Billing; end
  `));

  it("reports a method that nothing calls", () => {
    checkFindings(`
      class Admin; end
      class User
        def promote = extend(Admin)
                             ^^^^^ error mixin-not-a-module
        def self.promote = send(:include, Admin)
                                          ^^^^^ error mixin-not-a-module
      end
    `);
  });

  it("reports extend self in a class", () =>
    checkBroken(`
    class Registry
      extend self
             ^^^^ error mixin-not-a-module
    end
  `));

  it("reports one of Ruby's classes", () =>
    checkBroken(`
    class Pile
      include Array
              ^^^^^ error mixin-not-a-module
    end
  `));

  it("reports a class that shadows a module", () =>
    checkBroken(`
    module Logging; end
    module Shop
      class Logging; end
      class Order
        include Logging
                ^^^^^^^ error mixin-not-a-module
      end
    end
  `));

  it("reports a class in a list", () =>
    checkBroken(`
    class Sorting; end
    class Order; end
    [Sorting].each { |mixin| Order.include(mixin) }
                                           ^^^^^ error mixin-not-a-module
  `));

  it("reports a symbol", () =>
    checkBroken(`
    module Sorting; end
    class Order
      include :Sorting
              ^^^^^^^^ error mixin-not-a-module: it takes a module, and this is a symbol.
    end
  `));

  it("reports an instance", () =>
    checkBroken(`
    class Sorting; end
    class Order
      include Sorting.new
              ^^^^^^^^^^^ error mixin-not-a-module: it takes a module, and this is an instance of \`Sorting\`.
    end
  `));

  it("reports a module as a superclass", () =>
    checkBroken(`
    module Shop
      module Base; end
      class Order < Base
                    ^^^^ error mixin-not-a-module: This raises TypeError: \`Shop::Base\` is a module, and only a class can be
      end
    end
  `));

  it("reports a module in Class.new", () =>
    checkBroken(`
    module Base; end
    Order = Class.new(Base)
            ^^^^^^^^^^^^^^^ error mixin-not-a-module
  `));

  it("reports a module further down in the file", () =>
    checkBroken(`
    class Order
      include Billing
              ^^^^^^^ error mixin-not-a-module: Ruby runs a file from top to bottom, and its definition comes further down.
    end
    module Billing; end
  `));

  it("reports ClassMethods further down", () =>
    checkBroken(`
    class Order
      extend ClassMethods
             ^^^^^^^^^^^^ error mixin-not-a-module
      module ClassMethods; end
    end
  `));

  it("reports a module further down, that a hook needs at once", () =>
    checkBroken(`
    module Billing
      def self.included(base) = base.extend(Rates)
                                            ^^^^^ error mixin-not-a-module
    end
    class Order; include Billing; end
    module Rates; end
  `));

  it("leaves alone a hook above its ClassMethods", () =>
    checkWorking(`
    module Billing
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; end
    end
    class Order; include Billing; end
  `));

  it("leaves alone a module that a later class would shadow", () =>
    checkWorking(`
    module Logging; end
    module Shop
      class Order
        include Logging
      end
      class Logging; end
    end
  `));

  it("leaves alone a module that another file also opens", () =>
    checkWorking(`
    #- billing.rb
    module Billing; end
    #- main.rb
    require_relative "billing"
    class Order; include Billing; end
    module Billing; def rate = 3; end
  `));

  it("leaves alone a library's module that the file patches further down", () => {
    checkFindings(`
      require "httparty"
      class Client; include HTTParty; end
      module HTTParty; def patched = 1; end
    `);
  });

  it("leaves alone other methods of those names", () =>
    checkWorking(`
    class Stack
      def prepend(item) = item
      def fill = prepend(String)
    end
    Stack.new.fill
    [].prepend(String)
  `));

  it("leaves alone code that expects the TypeError", () =>
    checkWorking(`
    class Sorting; end
    begin
      Class.new { include Sorting }
    rescue TypeError
    end
  `));

  it("leaves alone scripts that reuse a name", () => {
    checkFindings(`
      #- examples/one.rb
      class Sorting; end
      puts Sorting.new
      #- examples/two.rb
      module Sorting; end
      class Order; include Sorting; end
      puts Order.new
    `);
  });

  it("reports a class that extends a plain object", () =>
    checkBroken(`
    class Admin; end
    user = Object.new
    user.extend(Admin)
                ^^^^^ error mixin-not-a-module
  `));

  it("leaves alone a constant that an unread class may have of its own", () => {
    checkFindings(`
      module Patch; module Context; end; end
      Library::View.include(Patch)
      class Context < Library::View::Context; end
    `);
  });
});
