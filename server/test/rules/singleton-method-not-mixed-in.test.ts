import { describe, it } from "vitest";
import { checkFindings } from "../support/findings";
import { checkBroken, checkWorking } from "../support/verdicts";

describe("singleton-method-not-mixed-in", () => {
  it("reports the call, with a hint at the definition in another file", () => checkBroken(`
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

  it("follows self.class, X.new, a local and send", () => checkBroken(`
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

  it("reports what the module extends", () => checkBroken(`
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

  it("stays silent there if the method is in use where it is", () => {
    checkFindings(`
      module Billing; def self.rate = 3; end
      class Order < ApplicationRecord; include Billing; end
      Order.rate + Billing.rate
    `);
  });

  it("informs of a self. method that nothing calls", () => checkWorking(`
    module Billing
      def self.rate = 3
               ^^^^ information singleton-method-not-mixed-in: not on \`Order\`
    end
    class Order; include Billing; end
  `));

  it("leaves alone hooks, and helpers that are called on the module", () => checkWorking(`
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
