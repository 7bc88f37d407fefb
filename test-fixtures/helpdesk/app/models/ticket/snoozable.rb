module Ticket::Snoozable
  extend ActiveSupport::Concern

  def snooze(duration) = update!(due_at: duration.from_now)
end
