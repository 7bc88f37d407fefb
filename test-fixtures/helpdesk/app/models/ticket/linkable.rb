module Ticket::Linkable
  extend ActiveSupport::Concern

  included do
    has_many :links, dependent: :delete_all
  end
end
