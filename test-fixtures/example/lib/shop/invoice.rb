module Shop
  class Invoice
    include Numbered

    def title
      "Invoice #{number}, in #{Settings.currency}"
    end
  end
end
