module Ticket::Pinnable
  extend ActiveSupport::Concern

  included do
    has_many :pins, dependent: :delete_all
  end
end
