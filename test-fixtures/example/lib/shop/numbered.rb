module Shop
  # Meant to give orders and invoices a sequence each.
  module Numbered
    @@last_number = 0

    def number
      @number ||= (@@last_number += 1)
    end
  end
end
