# Hands out the next number.
module Numbering
  @@last_number = 0

  def next_number
    @@last_number += 1
  end
end
