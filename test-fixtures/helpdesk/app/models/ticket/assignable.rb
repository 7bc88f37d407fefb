module Ticket::Assignable
  extend ActiveSupport::Concern

  included do
    belongs_to :assignee, class_name: "Agent", optional: true
    after_update_commit :notify_assignee, if: :saved_change_to_assignee_id?
  end

  def assign_to(agent) = update!(assignee: agent)

  private

  def notify_assignee = assignee.notify(self)
end
