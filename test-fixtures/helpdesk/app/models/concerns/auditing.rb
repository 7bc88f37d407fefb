module Auditing
  extend ActiveSupport::Concern

  included do
    after_save :record_changes, if: :audited?
  end

  def audited? = true

  private

  def record_changes = logger.info(saved_changes)
end
