module Shop
  module Taxable
    def self.tax_rate
      0.2
    end
  end
end
