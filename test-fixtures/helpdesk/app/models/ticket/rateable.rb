module Ticket::Rateable
  extend ActiveSupport::Concern

  included do
    has_one :rating
  end
end
