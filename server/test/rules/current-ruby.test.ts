import { test } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

test("`it` is the block's parameter, and no call of a class method", () =>
  checkWorking(`
    class Suite
      def self.it(name) = name
      def names = %w[a b].map { it.upcase }
    end
    Suite.new.names
  `));

test.each(["it", "_1"])("a mixin can reach its host through `%s`", (parameter) =>
  checkBroken(`
    module Billing
      def self.rate = 3
    end
    class Order; end
    [Order].each { ${parameter}.include Billing }
    Order.rate
          ^^^^ error singleton-method-not-mixed-in
  `),
);

test.each([
  ["Set", "union"],
  ["Pathname", "join"],
])("%s is a core class, and has #%s", (name, method) => {
  checkFindings(`
    class ${name}
      def self.${method}(*all) = all
      def plus(other) = ${method}(other)
    end
  `);
});

test.each([
  ["Order", "def self.label = 2", "Order.new.label"],
  ["Order.singleton_class", "def label = 2", "Order.label"],
])("a refinement of %s may import a module's methods", (refined, namesake, call) =>
  checkWorking(`
    module Names
      def label = 1
    end
    class Order
      ${namesake}
    end
    module Pretty
      refine(${refined}) { import_methods Names }
    end
    using Pretty
    ${call}
  `),
);
