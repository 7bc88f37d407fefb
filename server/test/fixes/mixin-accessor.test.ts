import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";

describe("the fixes of a mixin's accessor that is used on the class", () => {
  it("defines it on the singleton class of a hook's host", () =>
    checkFix(
      `
    module Rated
      def self.included(base)
        attr_accessor :rate
      end
    end
    class Order; include Rated; end
    Order.rate = 3
  `,
      `
    module Rated
      def self.included(base)
        base.singleton_class.attr_accessor :rate
      end
    end
    class Order; include Rated; end
    Order.rate = 3
  `,
      { safe: false },
    ));

  it("moves it into ClassMethods", () =>
    checkFix(
      `
    module Rated
      attr_accessor :rate
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        def rated(value) = self.rate = value
      end
    end
    class Order
      include Rated
      rated 3
    end
  `,
      `
    module Rated
      def self.included(base) = base.extend(ClassMethods)
      module ClassMethods
        attr_accessor :rate

        def rated(value) = self.rate = value
      end
    end
    class Order
      include Rated
      rated 3
    end
  `,
    ));
});
