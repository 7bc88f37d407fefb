module Ticket::Billable
  extend ActiveSupport::Concern

  included do
    has_many :time_entries, dependent: :destroy
    before_destroy :refuse_if_invoiced, prepend: true
  end

  def hours = time_entries.sum(:hours)

  private

  def refuse_if_invoiced = (throw :abort if invoiced_at)
end
