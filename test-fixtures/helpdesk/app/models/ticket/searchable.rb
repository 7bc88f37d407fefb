module Ticket::Searchable
  extend ActiveSupport::Concern

  included do
    include Indexing
  end

  def search_text = [title, body].join(" ")
end
