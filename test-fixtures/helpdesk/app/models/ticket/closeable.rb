module Ticket::Closeable
  extend ActiveSupport::Concern

  included do
    has_one :resolution, dependent: :destroy
    scope :closed, -> { joins(:resolution) }
    scope :unresolved, -> { where.missing(:resolution) }
  end

  def closed? = resolution.present?
  def close = create_resolution!
  def reopen = resolution.destroy
end
