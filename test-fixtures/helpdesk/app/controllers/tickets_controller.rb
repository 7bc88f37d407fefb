class TicketsController < ApplicationController
  skip_before_action :require_agent, only: :show
  before_action :find_ticket

  def show = render(json: @ticket)
  def destroy = @ticket.close

  private

  def find_ticket = @ticket = Ticket.find(params[:id])
end
