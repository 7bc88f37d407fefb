class Chat < ApplicationRecord
  def close = update!(ended_at: Time.current)
  def leave = close
end
