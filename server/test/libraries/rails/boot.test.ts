import { describe, expect, it } from "vitest";
import { ancestorsOf, chainGapsOf } from "../../../src/graph/ancestors";
import { findMethod, lookupMethod } from "../../../src/graph/method-lookup";
import { application, chainOf, definitionsAtMarks, libraryOf } from "./application";

const modules = (...names) => names.map((name) => `module ${name}; end`).join("\n");

describe("boot", () => {
  it("runs the stages in Rails' order, whatever the order of the code", () => {
    const program = application({
      "config/application.rb": `require "audit"
        module Shop
          class Application < Rails::Application
            config.after_initialize { Order.include Late }
            config.to_prepare { Order.include Prepared }
          end
        end`,
      "config/initializers/a.rb": "Rails.application.reloader.to_prepare { Order.include Reloaded }\nOrder.include A",
      "config/initializers/b.rb": "Rails.application.configure { Order.include B }",
      "lib/audit.rb": 'class Audit < Rails::Railtie\n  initializer("audit") { Order.include Tied }\nend',
      "lib/order.rb": `class Order; end\n${modules("Late", "Prepared", "Reloaded", "A", "B", "Tied")}`,
    });
    expect(chainOf(program, "Order")).toEqual(["Order", "Late", "Reloaded", "Prepared", "B", "A", "Tied"]);
    expect(chainGapsOf(program.graph.namespaceNamed("Order"))).toEqual([]);
  });

  it("keeps in doubt what a stage does under an undecided condition", () => {
    const { graph } = application({
      "config/initializers/a.rb": 'Rails.configuration.to_prepare { Order.include A } if ENV["A"]',
      "lib/order.rb": `class Order; end\n${modules("A")}`,
    });
    expect(graph.namespaceNamed("Order").mixins.map(({ certain }) => certain)).toEqual([false]);
  });

  it("follows an initializer to the files below Rails.root", () => {
    const program = application({
      "config/initializers/a.rb": `
        Dir[Rails.root.join("lib/**/*_patch.rb")].each { |path| require path }
        Rails.root.glob("lib/plugins/*").each { |folder| eval(File.read(File.join(folder, "init.rb"))) }
        Order.include Last`,
      "lib/plugins/one/init.rb": "Order.include Plugin",
      "lib/z/order_patch.rb": "Order.include Patch",
      "lib/order.rb": `class Order; end\n${modules("Last", "Plugin", "Patch")}`,
    });
    expect(chainOf(program, "Order")).toEqual(["Order", "Last", "Plugin", "Patch"]);
  });

  it("runs a load hook before the models that use its macro", () => {
    const program = application({
      "config/initializers/a.rb": "ActiveSupport.on_load(:active_record) { def self.audited = include(Audit) }",
      "app/models/card.rb": `${modules("Audit", "Later")}\nclass Card < ApplicationRecord\n  audited\n  include Later\nend`,
    });
    expect(chainOf(program, "Card").slice(0, 3)).toEqual(["Card", "Later", "Audit"]);
  });

  it("runs a load hook where the test helper is the only file that opens ActiveSupport", () => {
    const program = application({
      "test/test_helper.rb": "module ActiveSupport\n  class TestCase; end\nend",
      "config/initializers/a.rb": `${modules("Audit")}\nActiveSupport.on_load(:active_record) { include Audit }`,
    });
    expect(chainOf(program, "ApplicationRecord").slice(-2)).toEqual(["ActiveRecord::Base", "Audit"]);
  });

  it("gives a gem the constant that it autoloads, and not the project's of that name", () => {
    const own = "/gems/cable-1.0/lib/cable/authorization.rb";
    const files = libraryOf({
      "/gems/cable-1.0/lib/cable.rb": "module Cable\n  class Base\n    include Authorization\n  end\nend",
      [own]: "module Cable\n  module Authorization; end\nend",
    });
    const library = { ...files, filesFor: (name) => (name === "Cable::Authorization" ? [files.file(own)] : []) };
    const fixture = { "config/boot.rb": 'require "cable"', "app/lib/authorization.rb": modules("Authorization") };
    expect(chainOf(application(fixture, { library }), "Cable::Base")).toEqual(["Cable::Base", "Cable::Authorization"]);
  });

  it.each(["db/seeds.rb", "db/seeds/demo.rb", "lib/tasks/demo.rake"])("lets an include in %s mark no chain", (path) => {
    const { graph } = application({ [path]: "include Unread::Helpers", "lib/order.rb": "class Order; end" });
    expect(chainGapsOf(graph.namespaceNamed("Order"))).toEqual([]);
  });

  it("knows what url_helpers may add, and no more", () => {
    const { graph } = application({ "lib/link.rb": "class Link\n  include Rails.application.routes.url_helpers\nend" });
    const link = graph.namespaceNamed("Link");
    expect(["card_path", "total"].map((name) => lookupMethod(link, name).kind)).toEqual(["unknown", "absent"]);
    expect(chainGapsOf(link)).toEqual([]);
  });
});

describe("views", () => {
  const HELPERS = {
    "app/helpers/application_helper.rb": modules("ApplicationHelper"),
    "app/helpers/cards_helper.rb": modules("CardsHelper"),
    "app/helpers/admin/users_helper.rb": "module Admin::UsersHelper; end",
    "app/controllers/cards_controller.rb":
      'class CardsController < ApplicationController\n  helper "admin/users"\n  helper_method :card\nend',
  };
  const viewOf = ({ graph }, controller) =>
    graph.namespaces.find(({ name }) => name === `${controller}.view_context_class`);
  const helpersIn = (view) => ancestorsOf(view).flatMap(({ name }) => (name.endsWith("Helper") ? name : []));

  it("mixes in every helper in the order of their paths, after the controller's own", () => {
    const program = application(HELPERS);
    const view = viewOf(program, "ApplicationController");
    expect(helpersIn(view)).toEqual(["CardsHelper", "Admin::UsersHelper", "ApplicationHelper"]);
    expect(findMethod(view, "card")).toBeUndefined();
    expect(findMethod(viewOf(program, "CardsController"), "card")).toBeDefined();
  });

  it("mixes in only those that are asked for if include_all_helpers is off", () => {
    const program = application({
      ...HELPERS,
      "config/application.rb":
        "class App < Rails::Application\n  config.action_controller.include_all_helpers = false\nend",
    });
    expect(helpersIn(viewOf(program, "ApplicationController"))).toEqual(["ApplicationHelper"]);
    expect(helpersIn(viewOf(program, "CardsController"))).toEqual([
      "Admin::UsersHelper",
      "CardsHelper",
      "ApplicationHelper",
    ]);
  });

  it("leads from one helper to another, and to a helper_method", () => {
    const definitions = definitionsAtMarks({
      ...HELPERS,
      "app/helpers/application_helper.rb": "module ApplicationHelper\n  def icon = 1\nend",
      "app/helpers/cards_helper.rb": "module CardsHelper\n  def badge = ‸icon + ‸card\nend",
    });
    expect(definitions).toEqual(["def icon = 1", "helper_method :card"]);
  });

  it("leads from a controller's helpers to a helper", () => {
    const definitions = definitionsAtMarks({
      "app/helpers/cards_helper.rb": "module CardsHelper\n  def badge = 1\nend",
      "app/controllers/cards_controller.rb":
        "class CardsController < ApplicationController\n  def show = helpers.‸badge\n  def edit = other.helpers.‸badge\nend",
    });
    expect(definitions).toEqual(["def badge = 1", ""]);
  });
});
