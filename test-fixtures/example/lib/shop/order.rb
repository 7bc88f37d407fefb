module Shop
  class Order
    include Numbered
    include Taxable

    def initialize(net)
      @net = net
    end

    def total
      @net * (1 + Order.tax_rate)
    end
  end
end
