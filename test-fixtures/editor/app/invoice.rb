class Invoice < Record
  include Auditing
  include Numbering
end

class Receipt < Record
  include Numbering
end
