module Ticket::Translatable
  extend ActiveSupport::Concern

  included do
    before_save :detect_language
  end

  private

  def detect_language = self.language ||= I18n.locale
end
