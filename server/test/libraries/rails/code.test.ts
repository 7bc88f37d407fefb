import { describe, expect, it } from "vitest";
import { checkFindings } from "../../support/findings";
import { definitionsAtMarks } from "./application";

const MODELS = {
  "app/models/board.rb": `class Board < ApplicationRecord
    has_many :cards
    has_many :drafts, class_name: "Card"
    has_many :authors, through: :cards, source: :creator
    belongs_to :owner, polymorphic: true
  end`,
  "app/models/user.rb": "class User < ApplicationRecord\n  def greet = 1\nend",
  "app/models/current.rb": "class Current < ActiveSupport::CurrentAttributes\n  attribute :user, :request\nend",
};
const card = (body) => `class Card < ApplicationRecord
  belongs_to :creator, class_name: "User"
  scope :recent, -> { all }
  def self.purge = 1
  def close = 1
  def first = 1
  ${body}
end`;
const [CLOSE, PURGE, GREET] = ["def close = 1", "def self.purge = 1", "def greet = 1"];
const RECENT = "scope :recent, -> { all }";
const inCard = (body) => definitionsAtMarks({ ...MODELS, "app/models/card.rb": card(body) });

describe("the self of a block, and symbols that are calls", () => {
  it.each([
    ["before_save { ‸close }", CLOSE],
    ["after_commit -> { ‸close }", CLOSE],
    ["validates :title, presence: true, unless: proc { ‸close }", CLOSE],
    ["belongs_to :board, default: -> { ‸close }", CLOSE],
    ["scope :old, -> { ‸purge }", PURGE],
    ["scope :old, -> { ‸first }", ""],
    ["has_many :twins, -> { ‸recent }, class_name: 'Card'", RECENT],
    ["def self.sweep = transaction { ‸purge }", PURGE],
    ["before_save :‸close", CLOSE],
    ["validate :other, if: [:other, :‸close]", CLOSE],
    ["validates :title, length: { if: :‸close }", CLOSE],
    ["validates :‸close, presence: true", ""],
    ["validates :size, inclusion: { in: :‸close }", CLOSE],
    ["validates :size, inclusion: { in: [:‸close] }", ""],
    ["validates :size, shape: { in: :‸close }", ""],
    ["validates_numericality_of :size, less_than: :‸close", CLOSE],
    ["delegate :‸greet, to: :creator, prefix: true", GREET],
    ["delegate :‸greet, to: :other", ""],
    ["set_callback :save, :before, :‸close", CLOSE],
    ["set_callback :‸close, :before, :other", ""],
    ["has_many :tags, after_add: :‸close", CLOSE],
    ["with_options(if: :‸close) { validate :other }", CLOSE],
  ])("%s", (body, definition) => expect(inCard(body)).toEqual([definition]));

  it("reports a callback that names a class method, and an instance method in a scope", () => {
    checkFindings(`
      class Card < ActiveRecord::Base
        before_save :purge_stale
                    ^^^^^^^^^^^^ warning wrong-side-call
        scope :closed, -> { where(id: closed_ids) }
                                      ^^^^^^^^^^ warning wrong-side-call
        scope :small, -> { limit(size) }
        def self.purge_stale = 1
        def closed_ids = []
        def size = 1
      end
    `);
  });
});

describe("receivers that Rails makes plain", () => {
  const inController = (body, more = "") =>
    definitionsAtMarks({
      ...MODELS,
      "app/models/card.rb": card(""),
      "app/controllers/cards_controller.rb": `class CardsController < ApplicationController
        def show
          ${body}
        end
        def board = @board ||= Board.find(1)
        ${more}
      end`,
    });

  it.each([
    ["Card.find(1).‸close", CLOSE],
    ["Card.find([1, 2]).‸close", ""],
    ["Card.create!(a: 1).creator.‸greet", GREET],
    ["Card.where(a: 1).‸recent", RECENT],
    ["Card.recent.first.‸close", CLOSE],
    ["Card.recent.first(2).‸close", ""],
    ["board.drafts.‸purge", PURGE],
    ["board.authors.last.‸greet", GREET],
    ["board.owner.‸greet", ""],
    ["board.cards.each { |each| each.‸close }", CLOSE],
    ["board.cards.create! { |made| made.‸close }", CLOSE],
    ["board.cards.each(&:‸close)", CLOSE],
    ["board.cards.pluck(:id).each(&:‸close)", ""],
    ["Card.last.send(:‸close)", CLOSE],
    ["found = board.cards.find_by(a: 1); found&.‸close", CLOSE],
    ["found = Card.last; found = other; found.‸close", ""],
    ["Current.user.‸greet", GREET],
    ["Current.request.‸greet", ""],
  ])("%s", (body, definition) => expect(inController(body)).toEqual([definition]));

  it.each([
    ["def set = @card = board.cards.find(1)\ndef clear = @card = nil", CLOSE],
    ["def set = @card = Card.last\ndef again = @card = @card.reload", CLOSE],
    ["def set = @card = Card.last\ndef other = @card = User.last", ""],
    ["def set = @card = Card.last\ndef other(card) = @card = card", ""],
    ["def set = @card = Card.last\nattr_writer :card", ""],
  ])("takes @card for what it only ever holds: %s", (more, definition) =>
    expect(inController("@card.‸close", more)).toEqual([definition]),
  );

  it("leads from a call on a mailer to its action", () => {
    const mailer = `class CardMailer < ActionMailer::Base
        default subject: -> { ‸closed }
        def closed = mail
      end
      CardMailer.‸closed
      CardMailer.with(card: 1).‸closed`;
    expect(definitionsAtMarks({ "app/mailers/card_mailer.rb": mailer })).toEqual(Array(3).fill("def closed = mail"));
  });

  it("reports a class method that is called on a record, and not one on a relation", () => {
    checkFindings(`
      class Card < ActiveRecord::Base
        def self.purge_stale = 1
      end
      class Sweep
        def run
          @card = Card.find(1)
          @card.purge_stale
                ^^^^^^^^^^^ warning wrong-side-call
          Card.where(a: 1).purge_stale
        end
      end
    `);
  });
});
