module Ticket::Escalatable
  extend ActiveSupport::Concern

  included do
    before_save :escalate, if: :overdue?
  end

  class_methods do
    def escalate_all = unresolved.find_each(&:save!)
  end

  private

  def escalate = self.priority = :urgent
end
