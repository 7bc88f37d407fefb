module Shop
  module Settings
    attr_accessor :currency

    @currency = "EUR"
  end
end
