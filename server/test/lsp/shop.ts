export const NOT_MIXED_IN = "singleton-method-not-mixed-in";

/** A project with one failing call, in order.rb, whose cause lies in billing.rb. */
export const SHOP = {
  "lib/billing.rb": "module Billing\n  def self.rate\n    2\n  end\nend\n",
  "app/order.rb": "class Order\n  include Billing\n\n  def total\n    Order.rate\n  end\nend\n",
};

export const MENDED_BILLING =
  "module Billing\n  def self.included(base) = base.extend(ClassMethods)\n\n  module ClassMethods\n    def rate = 2\n  end\nend\n";

/** Enough files to keep the server indexing while a test talks to it. */
export function manyFiles(count) {
  const methods = Array.from(
    { length: 40 },
    (_, index) => `  def m${index}(a)\n    a.map { |b| b + ${index} }\n  end\n`,
  ).join("");
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`bulk/c${index}.rb`, `class C${index}\n${methods}end\n`]),
  );
}

/** A hook, a prepend, a superclass and a class variable. */
export const HOOKED = {
  "billing.rb": `module Billing
  def self.included(base)
    base.extend(ClassMethods)
  end
  module ClassMethods
    def rate = 2
  end
  def self.version = 1
  def save = super
  def bill = (@@bills ||= []) << self
end
`,
  "timing.rb": "module Timing\n  def save = super\nend\n",
  "order.rb": `class Record
  def save = true
end
class Order < Record
  include Billing
  prepend Timing
  def total
    Order.rate
  end
  def checkout = save
end
class RushOrder < Order; end
class Invoice
  include Billing
end
`,
};
