import { describe, expect, it } from "vitest";
import { findMethod } from "../../../src/graph/method-lookup";
import { railsHas, railsMacroOwner } from "../../../src/libraries/rails/names";
import { application, chainOf, definitionsAtMarks, libraryOf, madeFor } from "./application";

const sorted = (names) => names.split(" ").sort();
const inCard = (body, base = "ApplicationRecord") => ({ "app/models/card.rb": `class Card < ${base}\n${body}\nend\n` });

describe("what a macro makes", () => {
  it.each([
    ["belongs_to :board", "board board= build_board create_board create_board!"],
    ["belongs_to :owner, polymorphic: true", "owner owner="],
    ["has_many :accesses", "accesses accesses= access_ids access_ids="],
    ["has_and_belongs_to_many :people", "people people= person_ids person_ids="],
    ["scope :recent, -> { all }", ".recent"],
    ["accepts_nested_attributes_for :steps, :tags", "steps_attributes= tags_attributes="],
    ["attribute :due, :date", "due due= due?"],
    ["alias_attribute :name, :title", "name name= name?"],
    ["store_accessor :settings, :color, prefix: true", "settings_color settings_color="],
    ["store :settings, accessors: [:color], suffix: :choice", "color_choice color_choice="],
    ["has_one_attached :image", "image image= .with_attached_image"],
    ["has_rich_text :body", "body body= body? .with_rich_text_body .with_rich_text_body_and_embeds"],
    ["has_json :flags, beta: false", "flags flags="],
    ["has_delegated_json :flags, beta: false", "flags flags= beta beta= beta?"],
    ["has_secure_token", "regenerate_token"],
    ["validates :email, confirmation: true", "email_confirmation email_confirmation="],
    ["enum :state, %w[open].index_by(&:itself)", "state state= state? .states open? open! .open .not_open"],
    ["enum :state, prefix: 0", "state state= state? .states prefix? prefix! .prefix .not_prefix"],
    ["enum :state, { open: 0 }, suffix: true, scopes: false", "state state= state? .states open_state? open_state!"],
    ["enum status: [:open], _prefix: :is", "status status= status? .statuses is_open? is_open! .is_open .not_is_open"],
    [
      "delegated_type :item, types: %w[Blog::Post]",
      "item item= item_class item_name build_item .item_types .blog_posts blog_post blog_post? blog_post_id",
    ],
    [
      "has_secure_password :pin, reset_token: false",
      "pin pin= pin_confirmation pin_confirmation= pin_challenge pin_challenge= pin_salt authenticate_pin",
    ],
    ["with_options(polymorphic: true) { belongs_to :owner }", "owner owner="],
    ["with_options(polymorphic: true) { |card| card.belongs_to :owner }", "owner owner="],
    ['def self.has_many(name) = super(:"old_#{name}")\nhas_many :tags', "old_tags old_tags= old_tag_ids old_tag_ids="],
  ])("%s", (body, names) => expect(madeFor(application(inCard(body)), "Card")).toEqual(sorted(names)));

  it("gives the attributes of CurrentAttributes to both sides", () => {
    const program = application(inCard("attribute :user, :board", "ActiveSupport::CurrentAttributes"));
    expect(madeFor(program, "Card")).toEqual(sorted("user user= board board= .user .user= .board .board="));
  });

  it("follows the application's own inflections", () => {
    const program = application({
      ...inCard("has_many :criteria"),
      "config/initializers/inflections.rb": `ActiveSupport::Inflector.inflections { |i| i.irregular "criterion", "criteria" }`,
    });
    expect(madeFor(program, "Card")).toContain("criterion_ids");
  });

  it("leaves alone a class that is no model, and a macro of the project's own", () => {
    expect(madeFor(application(inCard("has_many :tags", "Sequel::Model")), "Card")).toEqual([]);
    expect(madeFor(application(inCard("def self.scope(name) = nil\nscope :recent")), "Card")).toEqual([]);
  });

  it("puts an association behind the concerns of its class, even those that were included first", () => {
    const program = application(`
      #- app/models/card.rb
      class Card < ApplicationRecord
        include Taggable
        has_many :tags
      end
      #- app/models/concerns/taggable.rb
      module Taggable
        def tags = super.sort
      end
    `);
    expect(chainOf(program, "Card").slice(0, 3)).toEqual(["Card", "Taggable", "Card::GeneratedAssociationMethods"]);
  });

  it("runs in place of Rails' source, so that definition leads to the call", () => {
    const library = libraryOf({
      "/gems/activerecord-8.0.0/lib/active_record.rb": `module ActiveRecord
        class Base
          def self.has_many(name) = define_method(name) { [] }
        end
      end`,
    });
    const fixture = {
      "config/boot.rb": 'require "active_record"',
      ...inCard("has_many :tags\ndef labels = ‸tags"),
    };
    expect(definitionsAtMarks(fixture, { library })).toEqual(["has_many :tags"]);
  });

  it("leads to the call of a macro that only Rails' source has", () => {
    const library = libraryOf({
      "/gems/activerecord-9.0.0/lib/active_record.rb": `module ActiveRecord
        class Base
          def self.has_flag(name) = define_method(name) { true }
        end
      end`,
    });
    const fixture = { "config/boot.rb": 'require "active_record"', ...inCard("has_flag :hot\ndef warm = ‸hot") };
    expect(definitionsAtMarks(fixture, { library })).toEqual(["has_flag :hot"]);
  });

  it("records each call for each host, with the options around it", () => {
    const { graph } = application(`
      #- app/models/concerns/paid.rb
      concern :Paid do
        included do
          with_options(if: :paid?) { before_save :bill, prepend: true }
        end
      end
      #- app/models/card.rb
      class Card < ApplicationRecord
        include Paid
        define_model_callbacks :close, only: :after
        after_close :notify
      end
    `);
    const calls = graph.trace.macroCalls.get(graph.namespaceNamed("Card"));
    expect(calls.map(({ name }) => name)).toEqual([
      "with_options",
      "before_save",
      "define_model_callbacks",
      "after_close",
    ]);
    expect([...calls[1].args[1].entries.keys()]).toEqual(["symbol:if", "symbol:prepend"]);
  });
});

describe("columns", () => {
  const SCHEMA = `ActiveRecord::Schema[8.0].define(version: 1) do
    create_table "cards" do |t|
      t.string "title"
      t.index ["title"], name: "by_title"
    end
    create_table("card_closures") { |t| t.text "reason" }
    create_table("shop_people") { |t| t.text "name" }
    create_table("github_users") { |t| t.text "login" }
    create_table("legacy") { |t| t.text "code"; t.text "gone" }
  end`;
  const program = application({
    "db/schema.rb": SCHEMA,
    "app/models/models.rb": `
      class Card < ApplicationRecord; end
      class Card::Closure < ApplicationRecord; end
      class Legacy < Card; end
      class GitHubUser < ApplicationRecord; end
      module Store
        def self.table_name_prefix = "shop_"
        class Person < ApplicationRecord; end
      end
      class Old < ApplicationRecord
        self.table_name = "legacy"
        self.ignored_columns += ["gone"]
      end`,
  });

  it.each([
    ["Card", "title"],
    ["Card::Closure", "reason"],
    ["Legacy", "title"],
    ["Store::Person", "name"],
    ["GitHubUser", "login"],
    ["Old", "code"],
  ])("finds the table of %s", (model, column) => {
    expect(madeFor(program, model)).toEqual([column, `${column}=`, `${column}?`]);
    expect(findMethod(program.graph.namespaceNamed(model), `saved_change_to_${column}?`)).toBeDefined();
  });

  it.each([
    "CREATE TABLE public.cards (\n  id bigint NOT NULL,\n  price numeric(8,2) DEFAULT ',)',\n  \"order\" text,\n  CONSTRAINT c CHECK ((price > 0))\n);",
    "CREATE TABLE `cards` (\n  `id` bigint,\n  `price` decimal(8,2),\n  `order` text,\n  PRIMARY KEY (`id`),\n  KEY `k` (`price`)\n) ENGINE=InnoDB;",
    'CREATE TABLE IF NOT EXISTS "cards" ("id" integer PRIMARY KEY, "price" decimal(8,2), "order" text);',
  ])("reads structure.sql: %s", (sql) => {
    const library = libraryOf({ "/project/db/structure.sql": sql });
    expect(madeFor(application(inCard(""), { library }), "Card")).toEqual(
      sorted("price price= price? order order= order?"),
    );
  });

  it("takes nothing from a dump that breaks off", () => {
    const library = libraryOf({ "/project/db/structure.sql": "CREATE TABLE cards (title text DEFAULT ('" });
    expect(madeFor(application(inCard(""), { library }), "Card")).toEqual([]);
  });
});

describe("the names that Rails has", () => {
  it("knows each base class and side, in current versions", () => {
    const { graph } = application(inCard(""));
    const [card, controller] = ["Card", "ApplicationController"].map((name) => graph.namespaceNamed(name));
    expect(railsHas(controller.singleton, "rate_limit")).toBe("ActionController::Base");
    expect(railsHas(card, "encrypt")).toBe("ActiveRecord::Base");
    expect(railsHas(card.singleton, "rate_limit")).toBeUndefined();
    expect(railsHas(card, "has_many")).toBeUndefined();
  });

  it("tells a macro of a base class from one that every module has", () => {
    expect(["has_many", "before_action", "delegate"].map(railsMacroOwner)).toEqual([
      "ActiveRecord::Base",
      "ActionController::Base",
      undefined,
    ]);
  });
});
