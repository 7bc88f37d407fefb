module Ticket::Mentionable
  extend ActiveSupport::Concern

  included do
    after_save_commit :notify_mentioned
  end

  private

  def notify_mentioned = Agent.named_in(body).each { |agent| agent.notify(self) }
end
