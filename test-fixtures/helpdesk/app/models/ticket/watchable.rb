module Ticket::Watchable
  extend ActiveSupport::Concern

  included do
    has_many :watches, dependent: :destroy
    after_create :watch_by_requester
  end

  private

  def watch_by_requester = watches.create!(user: requester)
end
