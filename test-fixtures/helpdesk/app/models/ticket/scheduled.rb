module Ticket::Scheduled
  extend ActiveSupport::Concern

  included do
    before_validation :set_due_date, on: :create
  end

  def overdue? = due_at.past?

  private

  def set_due_date = self.due_at ||= 2.days.from_now
end
