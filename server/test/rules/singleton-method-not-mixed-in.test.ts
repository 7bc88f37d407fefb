import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("singleton-method-not-mixed-in", () => {
  it("reports the call, with a hint at the definition in another file", () =>
    checkBroken(`
    #- billing.rb
    module Billing
      def self.rate = 3
               ^^^^ hint singleton-method-not-mixed-in: \`Order.rate\` does not reach this method
               ^^^^ related: \`rate\` is defined here
    end
    #- main.rb
    require_relative "billing"
    class Order
      include Billing
      ^^^^^^^^^^^^^^^ related: \`Order\` includes \`Billing\` here
    end
    Order.rate
          ^^^^ error singleton-method-not-mixed-in: \`Order.rate\` raises NoMethodError: \`rate\` is defined on \`Billing\` itself, and \`include\` does not
  `));

  it("follows self.class, X.new, a local and send", () =>
    checkBroken(`
    module Billing
      class << self
        def rate = 3
      end
      def total = self.class.rate
                             ^^^^ error singleton-method-not-mixed-in: \`Order.rate\`
    end
    class Order; prepend Billing; end
    class Rush < Order; end
    order = Rush.new
    order.rate
          ^^^^ error singleton-method-not-mixed-in: \`Rush#rate\`
    Order.new.send(:rate)
                   ^^^^^ error singleton-method-not-mixed-in
  `));

  it("reports what the module extends", () =>
    checkBroken(`
    module Hours; def opening = 10; end
    module Admission; extend Hours; end
    class Museum; include Admission; end
    Museum.opening
           ^^^^^^^ error singleton-method-not-mixed-in: \`Admission\` gets \`opening\` by extending \`Hours\`
  `));

  it("warns where the superclass is not known", () => {
    checkFindings(`
      module Billing; def self.rate = 3; end
      class Order < ApplicationRecord; include Billing; end
      Order.rate
            ^^^^ warning singleton-method-not-mixed-in
    `);
  });

  it("warns there although the method is in use where it is", () => {
    checkFindings(`
      module Billing; def self.rate = 3; end
      class Order < ApplicationRecord; include Billing; end
      Order.rate + Billing.rate
            ^^^^ warning singleton-method-not-mixed-in
    `);
  });

  it("informs of a self. method that nothing calls", () =>
    checkWorking(`
    module Billing
      def self.rate = 3
               ^^^^ information singleton-method-not-mixed-in: not on \`Order\`
    end
    class Order; include Billing; end
  `));

  it("leaves alone hooks, and helpers that are called on the module", () =>
    checkWorking(`
    module Billing
      def self.included(base) = base.extend(ClassMethods)
      def self.rate = 3
      module ClassMethods
        def rate = Billing.rate
      end
    end
    class Order; include Billing; end
    Order.rate
  `));
});

describe("singleton-method-not-mixed-in, in other shapes", () => {
  it("reports a self. method of a mixin that a subclass's body calls", () =>
    checkBroken(`
    module Fields
      def self.field(name) = name
    end
    class Record
      include Fields
    end
    class User < Record
      field :name
      ^^^^^ error singleton-method-not-mixed-in: \`field\` is defined on \`Fields\` itself, and \`include\` does not pass on \`self.\`
    end
  `));

  it("reports a self. method in the mixin's own instance method", () =>
    checkBroken(`
    module Fields
      def self.separator = ","
      def line = [1, 2].join(separator)
                             ^^^^^^^^^ error singleton-method-not-mixed-in: \`separator\` is defined on \`Fields\` itself, and \`include\` does not pass on
    end
    class User; include Fields; end
    User.new.line
  `));

  it("reports a self. method of a mixin that a Concern depends on", () =>
    checkBroken(`
    require "active_support/all"
    module Fields
      extend ActiveSupport::Concern
      def self.field(name) = name
    end
    module Named
      extend ActiveSupport::Concern
      include Fields
      included { field :name }
                 ^^^^^ error singleton-method-not-mixed-in
    end
    class User; include Named; end
  `));

  it("reports a module function on a host", () =>
    checkBroken(`
    module Text
      module_function
      def title(text) = text.upcase
    end
    class Page; include Text; end
    Page.title("a")
         ^^^^^ error singleton-method-not-mixed-in
  `));

  it("reports an accessor in the mixin's class << self", () =>
    checkBroken(`
    module Rated
      class << self
        attr_accessor :rate
      end
    end
    class Order; include Rated; end
    Order.rate = 3
          ^^^^ error singleton-method-not-mixed-in
  `));

  it("reports a self. method that a module gets from a module that it includes", () =>
    checkBroken(`
    module Rated
      def self.rate = 3
    end
    module Billing
      include Rated
    end
    Billing.rate
            ^^^^ error singleton-method-not-mixed-in
  `));

  it("reports a self. method that super cannot reach", () =>
    checkBroken(`
    module Rated
      def self.rate = 3
    end
    class Order
      include Rated
      def self.rate = super + 1
                      ^^^^^ error singleton-method-not-mixed-in: \`rate\` is defined on \`Rated\` itself, and \`include\` does not pass on \`self.\`
    end
    Order.rate
  `));

  it("reports a self. method on an object that is extended", () =>
    checkBroken(`
    module Rated
      def self.rate = 3
    end
    order = Object.new
    order.extend(Rated)
    order.rate
          ^^^^ error singleton-method-not-mixed-in
  `));

  it("reports a self. method after a top-level include", () =>
    checkBroken(`
    module Rated
      def self.rate = 3
    end
    include Rated
    rate
    ^^^^ error singleton-method-not-mixed-in
  `));

  it("reports def self. inside ClassMethods", () =>
    checkBroken(`
    module Rated
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def self.rate = 3
      end
    end
    class Order; include Rated; end
    Order.rate
          ^^^^ error singleton-method-not-mixed-in
  `));

  it("leaves alone a function that the standard library adds to Kernel", () =>
    checkWorking(`
    require "uri"
    module Crawler
      def self.URI(text) = text
    end
    class Page
      include Crawler
      def host = URI("http://localhost/").host
    end
    raise unless Page.new.host == "localhost"
    Crawler.URI("a")
  `));
});
