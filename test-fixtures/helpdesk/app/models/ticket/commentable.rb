module Ticket::Commentable
  extend ActiveSupport::Concern

  included do
    has_many :comments, dependent: :destroy
  end
end
