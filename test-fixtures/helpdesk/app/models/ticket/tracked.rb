module Ticket::Tracked
  extend ActiveSupport::Concern
  include Auditing

  def audited? = !closed?
end
