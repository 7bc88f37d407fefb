module Ticket::Redactable
  extend ActiveSupport::Concern

  included do
    before_save :redact_secrets
  end

  private

  def redact_secrets = self.body = body.gsub(/\d{16}/, "[hidden]")
end
