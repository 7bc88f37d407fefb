module Ticket::Prioritized
  extend ActiveSupport::Concern

  included do
    enum :priority, %i[low normal urgent]
  end
end
