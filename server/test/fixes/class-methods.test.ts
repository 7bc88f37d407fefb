import { describe, it } from "vitest";
import { checkFix, checkNoFix } from "../support/fixes";
import { splitFiles } from "../support/project";

/** The module under test is billing.rb. */
const host = (use, mixing = "include Billing") => `
    #- main.rb
    require "active_support/all"
    require_relative "billing"
    class Order; ${mixing}; end
    ${use}
`;

describe("moving a method into ClassMethods", () => {
  const plain = `
    #- billing.rb
    module Billing
      # Cents a unit.
      def self.rate
        3
      end

      def total = 1
    end`;
  const moved = `
    #- billing.rb
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        # Cents a unit.
        def rate
          3
        end
      end

      def total = 1
    end`;

  const kept = moved.replace("      def total", "      extend ClassMethods\n\n      def total");

  it("is the textbook pattern", () => checkFix(plain + host("p Order.rate"), moved, { output: "3\n" }));
  it("keeps calls on the module working", () =>
    checkFix(plain + host("p Order.rate, Billing.rate"), kept, { output: "3\n3\n" }));
  it.each([
    ["is handed on", "[Billing].each { |mixin| p mixin }"],
    ["is sent a computed name", "def ask(name) = Billing.public_send(name)"],
    ["is called in an evaluated string", 'def ask = eval("Billing.rate" + ARGV.join)'],
    ["is asked for it by name", "def callable = Billing.method(:rate)"],
  ])("keeps the method on a module that %s", (_, use) =>
    checkFix(plain + host(`${use}; Order.rate`), kept, { safe: !use.includes("each") }),
  );
  it("keeps it for the users of a gem", () =>
    checkFix(
      {
        "shop.gemspec": "",
        "lib/billing.rb": splitFiles(plain)["billing.rb"],
        "main.rb": 'require "billing"\nclass Order; include Billing; end\nOrder.rate',
      },
      { "lib/billing.rb": splitFiles(kept)["billing.rb"] },
    ));
  it("offers to keep it where nothing in view calls it", () =>
    checkFix(plain + host("Order.rate"), kept, { title: "and keep `Billing.rate`" }));
  it("never keeps a method that could not work on the module", () =>
    checkFix(
      plain.replace("3", "order(:id)") +
        host("[Billing].map(&:name); p Order.rate", "include Billing; def self.order(by) = by"),
      moved.replace("3", "order(:id)"),
      { safe: false, output: ":id\n" },
    ));
  it("is offered at the definition", () => checkFix(plain + host("Order.rate"), moved, { severity: "hint" }));
  it("is offered for a method that nothing calls yet", () =>
    checkFix(plain + host(""), moved, { severity: "information" }));
  it("uses prepended for a prepended module", () =>
    checkFix(plain + host("Order.rate", "prepend Billing"), moved.replace("included", "prepended")));
  it("uses extended for an extended module", () =>
    checkFix(plain + host("Order.rate", "extend Billing"), moved.replace("included", "extended")));

  it("adds a hook for each way in which the failing hosts mix it in", () =>
    checkFix(
      plain + host("class Cart; extend Billing; end; Order.rate + Cart.rate"),
      moved.replace(
        "      module ClassMethods",
        "      def self.extended(base)\n        base.extend(ClassMethods)\n      end\n\n      module ClassMethods",
      ),
    ));

  it("takes siblings, sigs, aliases and visibility along", () =>
    checkFix(
      `
    #- billing.rb
    class Module; def sig; end; end
    module Billing
      sig { returns(Integer) }
      def self.rate = base + tax # rounded

      def self.other = 0

      # The least.
      def self.base = 2
      def self.hidden = 0
      private_class_method :base, :hidden

      private_class_method def self.tax = 1
    end${host("p Order.rate, Order.respond_to?(:base), Order.respond_to?(:tax), Billing.respond_to?(:base), Order.respond_to?(:other)")}`,
      `
    #- billing.rb
    class Module; def sig; end; end
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        sig { returns(Integer) }
        def rate = base + tax # rounded

        private def tax = 1

        private

        # The least.
        def base = 2
      end

      extend ClassMethods

      def self.other = 0

      def self.hidden = 0
      private_class_method :hidden
    end`,
      { title: "Move", safe: false, output: "3\nfalse\nfalse\nfalse\nfalse\n" },
    ));

  it("renames a class << self whose methods all move", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      # Prices.
      class << self
        def rate = base
        alias price rate

        private

        def base = 3
      end
    end${host("Order.price")}`,
      `
    #- billing.rb
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
      end

      # Prices.
      module ClassMethods
        def rate = base
        alias price rate

        private

        def base = 3
      end
    end`,
    ));

  it("takes some methods out of class << self, and reuses the hook there", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      class << self
        def included(klass)
          klass.const_set(:BILLED, true)
        end

        def rate = base
        alias_method :price, :rate

        private

        def base = 3
      end
    end${host("Order.rate + Order.price")}`,
      `
    #- billing.rb
    module Billing
      module ClassMethods
        def rate = base
        alias_method :price, :rate

        private

        def base = 3
      end

      class << self
        def included(klass)
          klass.extend(ClassMethods)
          klass.const_set(:BILLED, true)
        end
      end
    end`,
    ));

  it("reuses ClassMethods in another file, above its private methods", () =>
    checkFix(
      `
    #- billing.rb
    require_relative "rates"
    module Billing
      def self.included(model) = model.extend(ClassMethods)

      module ClassMethods
        def tax = secret

        private

        def secret = 1
      end
    end
    #- rates.rb
    module Billing
      def self.rate = 3

      def total = 1
    end${host("Order.rate + Billing.rate")}`,
      `
    #- billing.rb
    require_relative "rates"
    module Billing
      def self.included(model) = model.extend(ClassMethods)

      module ClassMethods
        def tax = secret

        def rate = 3

        private

        def secret = 1
      end

      extend ClassMethods
    end
    #- rates.rb
    module Billing
      def total = 1
    end`,
    ));

  it("leaves a method in its file for a caller that loads only that file", () =>
    checkFix(
      `
    #- billing.rb
    require_relative "rates"
    module Billing
      def self.included(model) = model.extend(ClassMethods)
      module ClassMethods; end
    end
    #- report.rb
    require_relative "rates"
    def report = Billing.rate
    #- rates.rb
    module Billing
      def self.rate = 3
    end${host("Order.rate")}`,
      `
    #- rates.rb
    module Billing
      module ClassMethods
        def rate = 3
      end

      extend ClassMethods
    end`,
    ));

  it("reuses a hook in another file", () =>
    checkFix(
      `
    #- billing.rb
    require_relative "rates"
    module Billing
      def self.included(model) = p(model)
    end
    #- rates.rb
    module Billing
      def self.rate = 3
    end${host("Order.rate")}`,
      `
    #- billing.rb
    require_relative "rates"
    module Billing
      def self.included(model)
        model.extend(ClassMethods)
        p(model)
      end
    end
    #- rates.rb
    module Billing
      module ClassMethods
        def rate = 3
      end
    end`,
    ));

  it("opens ClassMethods again where the module's body calls the method first", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      def self.rate = 3
      DOUBLE = rate * 2
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; end
    end${host("Order.rate")}`,
      `
    #- billing.rb
    module Billing
      module ClassMethods
        def rate = 3
      end

      extend ClassMethods

      DOUBLE = rate * 2
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods; end
    end`,
    ));

  it("writes class_methods in a Concern", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      extend ActiveSupport::Concern

      def self.rate = 3
    end${host("Order.rate + Billing.rate")}`,
      `
    #- billing.rb
    module Billing
      extend ActiveSupport::Concern

      class_methods do
        def rate = 3
      end

      extend ClassMethods
    end`,
    ));

  it("wires the module that stands between the mixin and the host", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      def self.rate = 3
    end
    module Shop
      include Billing
    end${host("Order.rate", "include Shop")}`,
      `
    #- billing.rb
    module Billing
      module ClassMethods
        def rate = 3
      end
    end
    module Shop
      include Billing

      def self.included(base)
        base.extend(Billing::ClassMethods)
      end
    end`,
    ));

  it("keeps the meaning of a constant that the module inherits", () =>
    checkFix(
      `
    #- billing.rb
    BASE = 0
    module Rates; BASE = 3; end
    module Billing
      include Rates
      TAX = 1
      def self.rate = BASE + TAX
    end${host("p Order.rate")}`,
      `
    #- billing.rb
    BASE = 0
    module Rates; BASE = 3; end
    module Billing
      include Rates

      def self.included(base)
        base.extend(ClassMethods)
      end

      TAX = 1

      module ClassMethods
        def rate = Rates::BASE + TAX
      end
    end`,
      { output: "4\n" },
    ));

  it("unfolds a one-line module that would pass 120 columns", () =>
    checkFix(
      "module Billing; def self.rate; 300; end; end\nclass Order; include Billing; end\nOrder.rate",
      "module Billing\n  def self.included(base)\n    base.extend(ClassMethods)\n  end\n\n  module ClassMethods\n    def rate; 300; end\n  end\nend\nclass Order; include Billing; end\nOrder.rate",
    ));

  it("keeps tabs, CRLF and heredocs", () => {
    const rest = "\r\nclass Order; include Billing; end\r\nprint Order.terms\r\n";
    return checkFix(
      { "main.rb": `module Billing\r\n\tdef self.terms\r\n\t\t<<-TEXT\r\n\t net\r\n\t\tTEXT\r\n\tend\r\nend${rest}` },
      {
        "main.rb":
          "module Billing\r\n\tdef self.included(base)\r\n\t\tbase.extend(ClassMethods)\r\n\tend\r\n\r\n\tmodule ClassMethods\r\n\t\tdef terms\r\n\t\t\t<<-TEXT\r\n\t net\r\n\t\tTEXT\r\n\t\tend\r\n\tend\r\n" +
          `end${rest}`,
      },
      { output: "\t net\n" },
    );
  });

  it("is unsafe with @ivars, and moves all the methods that share them", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      def self.add(rate) = (@rates ||= []) << rate
      def self.rates = @rates
    end${host("class Cart; include Billing; end; Order.add(1); Cart.add(2); p Order.rates")}`,
      `
    #- billing.rb
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        def add(rate) = (@rates ||= []) << rate

        def rates = @rates
      end
    end`,
      { safe: false, output: "[1]\n" },
    ));

  it("gives each host the default of a macro's @ivar", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      @fields = []

      def self.field(name) = @fields += attr_reader(name)
    end${host("class Cart; include Billing; field :a; end; p Order.field(:b)")}`,
      `
    #- billing.rb
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
        base.instance_variable_set(:@fields, [])
      end

      module ClassMethods
        def field(name) = @fields += attr_reader(name)
      end
    end`,
      { safe: false, output: "[:b]\n" },
    ));

  it("gives each host its own list, where hosts fill it in their bodies", () =>
    checkFix(
      `
    module Ruled
      @rules = []

      def self.rule(name) = @rules << name
      def self.rules = @rules
    end
    class Order; include Ruled; rule :paid; end
    class Cart; include Ruled; end
    print [Order.rules, Cart.rules].inspect
  `,
      `
    module Ruled
      def self.included(base)
        base.extend(ClassMethods)
        base.instance_variable_set(:@rules, [])
      end

      module ClassMethods
        def rule(name) = @rules << name

        def rules = @rules
      end
    end
    class Order; include Ruled; rule :paid; end
    class Cart; include Ruled; end
    print [Order.rules, Cart.rules].inspect
  `,
      { safe: false, output: "[[:paid], []]" },
    ));

  it("moves a reader that, on the module, only an unused sibling calls", () =>
    checkFix(
      `
    module Ruled
      def self.rules = @rules ||= []

      def self.rule(name) = rules << name
    end
    class Order; include Ruled; end
    class Cart; include Ruled; end
    Order.rules << :paid
    print Cart.rules.inspect
  `,
      `
    module Ruled
      def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        def rules = @rules ||= []
      end

      extend ClassMethods

      def self.rule(name) = rules << name
    end
    class Order; include Ruled; end
    class Cart; include Ruled; end
    Order.rules << :paid
    print Cart.rules.inspect
  `,
      { safe: false, output: "[]" },
    ));

  it("writes a block for a method that needs both the host and the module's @@vars", () =>
    checkFix(
      plain.replace("3", "name + @@unit").replace("# Cents a unit.", "@@unit = 's'") + host("p Order.rate"),
      moved
        .replace("3", "name + @@unit")
        .replace("module ClassMethods\n        # Cents a unit.", "@@unit = 's'\n\n      ClassMethods = Module.new do"),
      { safe: false, output: '"Orders"\n' },
    ));

  it("turns define_singleton_method into define_method", () =>
    checkFix(
      plain.replace("def self.rate", "define_singleton_method(:rate) do") + host("Order.rate"),
      moved.replace("def rate", "define_method(:rate) do"),
    ));

  it("serves a super in the host's class method", () =>
    checkFix(plain + host("p Order.rate", "include Billing; def self.rate = super + 1"), moved, { output: "4\n" }));

  it("drops self. inside ClassMethods", () =>
    checkFix(moved.replace("def rate", "def self.rate") + host("Order.rate"), moved, { safe: false }));

  it("gives hosts that each set a mattr a class_attribute", () =>
    checkFix(
      `
    #- billing.rb
    module Billing
      mattr_accessor :unit, default: 0
    end${host("class Cart; include Billing; end; Order.unit = 1; Cart.unit = 2; p Order.unit")}`,
      `
    #- billing.rb
    require "active_support/core_ext/class/attribute"

    module Billing
      def self.included(base)
        base.class_attribute :unit, default: 0
      end
    end`,
      { safe: false, output: "1\n" },
    ));

  it("opens no ClassMethods in a block, where it would not belong to the module", () =>
    checkNoFix(plain.replace("module Billing", "Billing = Module.new do") + host("Order.rate"), {
      title: "ClassMethods",
    }));

  it("is unsafe where it hides a method that another host inherits", () =>
    checkFix(
      plain + host("class Base; def self.rate = 9; end; class Cart < Base; include Billing; end; Order.rate"),
      moved,
      { safe: false },
    ));

  it("is not offered in a file with a syntax error", () =>
    checkNoFix(`${plain}\n    def broken(]\n    end${host("Order.rate")}`, { title: "ClassMethods" }));
});

describe("forwarding from ClassMethods", () => {
  const forwarded = (body, methods) => `
    #- billing.rb
    module Billing
      def self.included(base)
        base.extend(ClassMethods)
      end

      ${body}

      module ClassMethods
        ${methods}
      end
    end`;
  const check = (body, use, methods, options) =>
    checkFix(
      `\n    #- billing.rb\n    module Billing\n      ${body}\n    end${host(use)}`,
      forwarded(body, methods),
      options,
    );

  it("leaves @ivars that the module's body sets where they are", () =>
    check(
      "@count = 0\n      def self.add(step, by:) = @count += yield(step * by)",
      "p Order.add(2, by: 3) { _1 }",
      "def add(step, by:, &block)\n          Billing.add(step, by: by, &block)\n        end",
      { safe: false, output: "6\n" },
    ));

  it("leaves @@vars where they are", () =>
    check(
      "@@count = 0\n      def self.add(step = 1) = @@count += step",
      "p Order.add",
      "def add(...)\n          Billing.add(...)\n        end",
      { safe: false, output: "1\n" },
    ));

  it("shows hosts a value that is set through the module", () =>
    check(
      "class << self\n        attr_reader :rate\n        def set = @rate = 3\n      end",
      "Billing.set; p Order.rate",
      "def rate\n          Billing.rate\n        end",
      { safe: false, output: "3\n" },
    ));

  it("passes on both accessors of a mattr", () =>
    check(
      "mattr_accessor :unit",
      "Order.unit = :cent; p Order.unit, Order.new.unit",
      "def unit\n          Billing.unit\n        end\n\n        def unit=(value)\n          Billing.unit = value\n        end",
      { output: ":cent\n:cent\n", uncovers: "information shared-class-variable at unit" },
    ));

  it("keeps a sibling from hiding the name of a host", () =>
    check(
      'def self.name = "billing"\n      def self.key = name',
      "p Order.key, Order.name",
      "def key\n          Billing.key\n        end",
      { output: '"billing"\n"Order"\n' },
    ));

  it("leaves a method that other code asks the module itself for", () =>
    check(
      "def self.rate = 3",
      "Billing.singleton_method(:rate); Order.rate",
      "def rate\n          Billing.rate\n        end",
    ));

  it("serves a method that is defined under a condition", () =>
    check(
      "if RUBY_VERSION\n        def self.rate = 3\n      end",
      "Order.rate",
      "def rate\n          Billing.rate\n        end",
    ));
});

describe("a method of a module that the mixin extends", () => {
  const before = `
    #- billing.rb
    module Shop; module Hours; def opening = 10; end; end
    module Billing
      extend Shop::Hours
    end`;

  it("extends the hosts with it", () =>
    checkFix(
      before + host("Order.opening"),
      before.replace(
        "Hours\n",
        "Hours\n\n      def self.included(base)\n        base.extend(Shop::Hours)\n      end\n",
      ),
    ));
  it("includes it for a call on an instance", () =>
    checkFix(before + host("Order.new.opening"), before.replace("Hours\n", "Hours\n      include Shop::Hours\n")));
});

describe("a call on an instance", () => {
  const billing = (body) => `\n    #- billing.rb\n    module Billing\n      ${body}\n    end`;

  it("makes a helper an instance method, and extends the module with itself", () =>
    checkFix(
      billing("def self.rate = 3") + host("Order.new.rate + Billing.rate"),
      billing("extend self\n\n      def rate = 3"),
    ));

  it("drops self. from a method that was written for an instance", () =>
    checkFix(
      billing("def self.total = @price * 2") +
        host("p Order.new.total", "include Billing; def initialize = @price = 2"),
      billing("def total = @price * 2"),
      { safe: false, output: "4\n" },
    ));

  it("forwards from a mixin that has other methods", () =>
    checkFix(
      billing("def self.rate = 3\n\n      private\n\n      def tax = 1") + host("Order.new.rate"),
      billing(
        "def self.rate = 3\n\n      def rate\n        Billing.rate\n      end\n\n      private\n\n      def tax = 1",
      ),
    ));

  it("calls the module from an instance method", () =>
    checkFix(
      billing("def self.rate = 3\n      def total = rate * 2") + host("Order.new.total"),
      billing("def self.rate = 3\n      def total = Billing.rate * 2"),
    ));

  it("serves both sides at once", () =>
    checkFix(
      billing("def self.rate = 3") + host("Order.rate + Order.new.rate"),
      billing(`def self.included(base)
        base.extend(ClassMethods)
      end

      module ClassMethods
        def rate = 3
      end

      extend ClassMethods

      def rate
        Billing.rate
      end`),
    ));
});

describe("calling the method on the module", () => {
  const program = (call) => `
    module Shop
      module Billing
        def self.rate = 3
      end
      class Order
        include Billing
        def total = ${call}.rate
      end
    end
    Shop::Order.new.total`;

  it("names the module as briefly as the scope allows", () =>
    checkFix(program("self.class"), program("Billing"), { title: "Call" }));
  it("is unsafe where it drops a receiver that does something", () =>
    checkFix(program("Order.new"), program("Billing"), { title: "Call", safe: false }));
  it("is not offered for a private method", () =>
    checkNoFix(program("self.class").replace("def self.rate", "private_class_method def self.rate")));

  it("puts the override of a prepended module before the host's own class method", () =>
    checkFix(
      `
    module Cached
      def self.find
        [:cached, super]
      end
    end
    class Shelf
      prepend Cached
      def self.find = :book
    end
    print Shelf.find.inspect
  `,
      `
    module Cached
      def self.prepended(base)
        base.singleton_class.prepend(ClassMethods)
      end

      module ClassMethods
        def find
          [:cached, super]
        end
      end
    end
    class Shelf
      prepend Cached
      def self.find = :book
    end
    print Shelf.find.inspect
  `,
      { safe: false, output: "[:cached, :book]" },
    ));
});
