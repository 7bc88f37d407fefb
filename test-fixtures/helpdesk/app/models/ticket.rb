class Ticket < ApplicationRecord
  include Archivable, Assignable, Attachable, Billable, Closeable, Commentable,
    Escalatable, Exportable, Linkable, Lockable, Mentionable, Mergeable,
    Numbered, Pinnable, Prioritized, Rateable, Redactable, Scheduled,
    Searchable, Snoozable, Taggable, Tracked, Translatable, Watchable
  prepend Timing

  belongs_to :requester

  before_save :strip_title
  after_create_commit :confirm_receipt

  def resolve(answer)
    comments.create!(body: answer)
    close
  end

  private

  def strip_title = self.title = title.strip
  def confirm_receipt = requester.notify(self)
end
