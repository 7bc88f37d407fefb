class ApplicationController < ActionController::Base
  before_action :require_agent

  private

  def require_agent = (head :forbidden unless session[:agent_id])
end
