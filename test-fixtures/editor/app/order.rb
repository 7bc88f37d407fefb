class Order < Record
  include Auditing
  include Billing

  audit :subtotal

  def subtotal
    @items.sum(&:price)
  end

  def tax
    subtotal * Order.tax_rate
  end

  def checkout
    save
  end
end
