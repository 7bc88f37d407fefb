module Timing
  def save(**) = ActiveSupport::Notifications.instrument("save.ticket") { super }
end
