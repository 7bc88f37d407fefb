# Prices whatever has a subtotal.
module Billing
  def self.tax_rate
    0.2
  end

  def total
    subtotal * 1.2
  end
end
