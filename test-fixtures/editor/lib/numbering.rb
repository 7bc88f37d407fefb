# Numbers documents in steps.
module Numbering
  @@last_number = 0

  def next_number(step)
    @@last_number += step
  end
end
