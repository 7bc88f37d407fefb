module Ticket::Numbered
  extend ActiveSupport::Concern

  included do
    before_create :assign_number
  end

  def to_param = number.to_s

  private

  def assign_number = self.number = self.class.maximum(:number).to_i + 1
end
