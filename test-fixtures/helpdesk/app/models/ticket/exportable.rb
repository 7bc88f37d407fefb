module Ticket::Exportable
  extend ActiveSupport::Concern

  def to_row = [number, title]
end
