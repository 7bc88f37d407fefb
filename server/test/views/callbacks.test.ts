import { describe, expect, test } from "vitest";
import { stagesOf } from "../../src/views/callbacks/stages";
import { describeSubject } from "../../src/views/hover/describe-subject";
import { callbackRows } from "../../src/views/members/callback-rows";
import { memberTree, methodTree } from "../../src/views/members/tree";
import { plainBlocks, plainPhrase } from "../../src/views/plain-text";
import { subjectAt } from "../../src/views/subject";
import { engineFor } from "../support/project";

// scripts/rails/compare-callbacks.mjs holds the order itself against a running Rails.

const application = (settings) =>
  `module Shop\n  class Application < Rails::Application\n    ${settings}\n  end\nend\n`;

function programOf(source, files = {}) {
  return engineFor({ "app/models/a.rb": source, ...files }).program;
}

const rowText = ({ label, note, children }) =>
  children.length > 0
    ? `${label} [${children.map((child) => child.label).join(" ")}]`
    : [label, plainPhrase(note)].filter(Boolean).join(" — ");
const byStage = (rows) => Object.fromEntries(rows.map(({ label, children }) => [label, children.map(rowText)]));

function callbacks(name, source, files = {}) {
  const program = programOf(source, files);
  const klass = program.graph.namespaceNamed(name);
  return byStage(callbackRows(stagesOf(program, klass), klass));
}

const model = (body, files = {}) => callbacks("Order", `class Order < ActiveRecord::Base\n${body}\nend\n`, files);

describe("of a model", () => {
  const BILLING = `module Billing
  extend ActiveSupport::Concern
  included do
    before_save :round, if: -> { total.positive? }
    after_save :bill
  end
  def round = 1
end
class Order < ActiveRecord::Base
  after_save :log, :notify
  before_save :stamp
  include Billing
  around_save :time
  before_save :lock, prepend: true
  before_validation(on: :create) { fill }
end
`;

  test("come stage by stage in run order, each with its concern and its conditions", () => {
    expect(Object.entries(callbacks("Order", BILLING))).toEqual([
      ["before_validation", ["{ fill } — on: create"]],
      ["before_save", ["lock", "stamp", "round — if: -> { total.positive? }; from Billing", "time — around"]],
      ["after_save", ["log", "notify", "bill — from Billing"]],
    ]);
  });

  test("of a concern are those that it gives its host", () => {
    const program = programOf(BILLING);
    const [section] = memberTree(program, program.graph.namespaceNamed("Billing"), { libraries: false });
    expect(byStage(section.children)).toEqual({
      before_save: ["round — if: -> { total.positive? }"],
      after_save: ["bill"],
    });
  });

  test("have their place in the hover on the symbol, and on the method", () => {
    const program = programOf(BILLING);
    const [file] = program.files;
    const hover = (word) =>
      plainBlocks(describeSubject(subjectAt({ program, file, offset: file.text.indexOf(word) }), program));
    expect(hover(":round")).toContain(
      "Billing#round — instance method, a.rb:7\n\nbefore_save of Order: runs 3rd of 4\n  lock\n  stamp\n  round — if:",
    );
    expect(hover("round = 1")).toContain("Runs as a callback of Order: before_save (3rd of 4)");
    expect(hover("Billing\n  around")).toContain("callbacks: before_save (round) and after_save (bill)");
  });

  test("hold a method once, so that the second commit callback replaces the first", () => {
    expect(model("after_create_commit :sync\nafter_update_commit :sync").after_commit).toEqual([
      "sync — on: update",
      "sync — does not run: replaced by a later after_update_commit in Order, a.rb:3",
    ]);
  });

  test.each([
    ["no configuration", undefined, "c b a"],
    ["the defaults of 7.0", "config.load_defaults 7.0", "c b a"],
    ["the defaults of 7.1", 'config.load_defaults "7.1"', "a b c"],
    ["the setting", "config.active_record.run_after_transaction_callbacks_in_order_defined = true", "a b c"],
    [
      "the setting turned off",
      "config.load_defaults 8.0\nconfig.active_record.run_after_transaction_callbacks_in_order_defined = false",
      "c b a",
    ],
  ])("run after a commit as %s says", (_, settings, order) => {
    const files = settings ? { "config/application.rb": application(settings) } : {};
    const stages = model("after_commit :a, :b\nafter_commit :c\nafter_rollback :a, :b, :c", files);
    expect([stages.after_commit.join(" "), stages.after_rollback.join(" ")]).toEqual([order, order]);
  });

  test("take the order of commits from an initializer, and not from the settings for tests", () => {
    const setting = "Rails.application.config.active_record.run_after_transaction_callbacks_in_order_defined = true\n";
    const order = (path) =>
      model("after_commit :a, :b", {
        "config/application.rb": application("config.load_defaults 7.0"),
        [path]: setting,
      }).after_commit;
    expect(order("config/initializers/new_framework_defaults_7_1.rb")).toEqual(["a", "b"]);
    expect(order("config/environments/test.rb")).toEqual(["b", "a"]);
  });

  test("include those of associations, between the model's own", () => {
    const stages = model(`
      has_many :items, dependent: :destroy
      has_many :notes
      before_destroy :check
      before_destroy :archive, prepend: true
      after_create :announce
      belongs_to :customer, touch: true, dependent: :delete, default: -> { Current.user }, required: true
      has_one :invoice
      accepts_nested_attributes_for :invoice, :items`);
    expect(stages).toMatchObject({
      before_validation: ["sets the default of customer"],
      validate: [
        "validates the associated records [items notes]",
        "validates presence of customer",
        "validates the associated invoice",
      ],
      before_save: ["saves the associated customer"],
      after_create: [
        "saves the associated records [items notes]",
        "announce",
        "touches customer — if: saved_changes?",
        "saves the associated invoice",
      ],
      before_destroy: ["archive", "destroys items", "check"],
      after_destroy: ["deletes customer", "touches customer"],
    });
  });

  test("validate a parent's presence as the defaults and the model say", () => {
    const files = { "config/application.rb": application("config.load_defaults 7.0") };
    const body =
      "belongs_to :a\nbelongs_to :b, optional: true\nself.belongs_to_required_by_default = false\nbelongs_to :c";
    expect(model(body, files).validate).toEqual(["validates presence of a"]);
    expect(model(body).validate).toBeUndefined();
  });

  test("have one for each validator, with the options around it", () => {
    const body = `
      with_options on: :update do
        validates :name, :code, presence: true, format: false, length: { maximum: 9, if: :short? }, allow_nil: true
      end
      validate :total_fits
      validates_uniqueness_of :code`;
    expect(model(body).validate).toEqual([
      "validates presence of name, code — on: update",
      "validates length of name, code — on: update; if: short?",
      "total_fits",
      "validates uniqueness of code",
    ]);
  });

  test("follow events that the class defines, and `reset_callbacks`", () => {
    const stages = model("define_model_callbacks :ship\nafter_ship :a, :b\nbefore_save :c\nreset_callbacks :save");
    expect(stages).toEqual({ before_save: ["c — does not run: removed in Order, a.rb:5"], after_ship: ["a", "b"] });
  });

  test("leave out what a test adds", () => {
    const files = { "test/order_test.rb": "class Order\n  before_save :spy\nend\n" };
    expect(model("before_save :stamp", files).before_save).toEqual(["stamp"]);
  });
});

describe("of a controller", () => {
  const CONTROLLERS = `class ApplicationController < ActionController::Base
  before_action :sign_in, :track
  after_action :first, :second
  around_action :time
  after_action :third
  def self.allow_guests(**options) = skip_before_action(:sign_in, **options)
end
class PagesController < ApplicationController
  allow_guests only: :show
  skip_before_action :track
  before_action :find, except: :index
  def index; end
  def show; end
end
`;

  test("show skips with their place, and `after` callbacks in reverse", () => {
    expect(callbacks("PagesController", CONTROLLERS)).toEqual({
      before_action: [
        "sign_in — except: show (skipped by allow_guests, a.rb:9); from ApplicationController",
        "time — around; from ApplicationController",
        "find — except: index",
        "track — does not run: skipped in PagesController, a.rb:10; from ApplicationController",
      ],
      after_action: [
        "third — inside time; from ApplicationController",
        "second — from ApplicationController",
        "first — from ApplicationController",
      ],
    });
  });

  test.each([
    ["index", ["sign_in", "time"]],
    ["show", ["time", "find"]],
  ])("are narrowed to those of the action %s", (action, expected) => {
    const program = programOf(CONTROLLERS);
    const [, { children }] = methodTree(program, program.graph.namespaceNamed("PagesController"), "instance", action);
    expect(children[0].children.filter(({ kind }) => kind === "callback").map(({ label }) => label)).toEqual(expected);
  });

  test("name in the hover the subclasses that skip them", () => {
    const program = programOf(CONTROLLERS);
    const [file] = program.files;
    const subject = subjectAt({ program, file, offset: file.text.indexOf(":sign_in") });
    expect(plainBlocks(describeSubject(subject, program))).toContain("Skipped in PagesController");
  });

  test("start with the protection from forgery that the defaults turn on", () => {
    const files = { "config/application.rb": application("config.load_defaults 7.0") };
    expect(callbacks("ApplicationController", CONTROLLERS, files).before_action[0]).toBe(
      "verify_authenticity_token — from ActionController::Base",
    );
  });
});

test("of jobs and mailers run their `after` callbacks in reverse", () => {
  const source = `class SyncJob < ActiveJob::Base\n  after_perform :a, :b\n  before_enqueue :c\nend
class NewsMailer < ActionMailer::Base\n  after_deliver :a, :b\n  before_action :c\nend\n`;
  expect(callbacks("SyncJob", source)).toEqual({ before_enqueue: ["c"], after_perform: ["b", "a"] });
  expect(callbacks("NewsMailer", source)).toEqual({ before_action: ["c"], after_deliver: ["b", "a"] });
});
