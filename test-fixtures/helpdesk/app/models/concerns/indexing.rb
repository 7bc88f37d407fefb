module Indexing
  extend ActiveSupport::Concern

  included do
    after_commit :reindex
  end

  private

  def reindex = SearchIndex.store(id, search_text)
end
