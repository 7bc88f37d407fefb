module Ticket::Lockable
  extend ActiveSupport::Concern

  included do
    validate :not_locked, on: :update
  end

  private

  def not_locked = (errors.add(:base, :locked) if locked_at)
end
