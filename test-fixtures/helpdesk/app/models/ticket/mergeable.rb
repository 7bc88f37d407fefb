module Ticket::Mergeable
  extend ActiveSupport::Concern

  def merge_into(other) = comments.update_all(ticket_id: other.id) && close
end
