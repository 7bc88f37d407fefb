module Ticket::Prioritized
  extend ActiveSupport::Concern

  included do
    enum :priority, %i[low normal urgent]
  end

  def self.default_priority = :normal
end
