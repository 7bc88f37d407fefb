import { describe, it } from "vitest";
import { checkFix } from "../support/fixes";

describe("the fix of unwired-mixin-module", () => {
  const billing = (hook, host) => `
    module Billing${hook}
      module ClassMethods
        def rate = 3
      end
    end
    ${host}
  `;
  const hook = (name) => `\n      def self.${name}(base)\n        base.extend(ClassMethods)\n      end\n`;

  it.each([
    ["include", "included"],
    ["prepend", "prepended"],
    ["extend", "extended"],
  ])("writes the hook for %s", (verb, name) => {
    const host = `class Order; ${verb} Billing; end; Order.rate`;
    return checkFix(billing("", host), billing(hook(name), host));
  });

  it("is unsafe where it hides a method that the host inherits", () => {
    const host = "class Base; def self.rate = 1; end; class Order < Base; include Billing; end; Order.rate";
    return checkFix(billing("", host), billing(hook("included"), host), { safe: false });
  });

  it("adds to a Concern's block", () => {
    const program = (line) => `
      module Sent
        extend ActiveSupport::Concern

        included do${line}
          attr_accessor :subject
        end

        module InstanceMethods
          def recipients = []
        end
      end
      class Note; include Sent; end
      Note.new.recipients
    `;
    return checkFix(program(""), program("\n          include InstanceMethods"));
  });
});
