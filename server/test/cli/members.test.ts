import { expect, test } from "vitest";
import { writeFiles } from "../lsp/client";
import { HOOKED } from "../lsp/shop";
import { scratch } from "../workspace/project";
import { runCli } from "./run-cli";

const TAGGING = `module Tagging
  extend ActiveSupport::Concern
  included do
    attr_accessor :tags
  end
  class_methods do
    def tagged = []
  end
  def title = "untitled"
  def slug = title
end
class Post
  include Tagging
  def title = "post"
  private :slug
end
`;

function members(args, files = {}) {
  const folder = scratch();
  writeFiles(folder, { ...HOOKED, "post.rb": TAGGING, ...files });
  return runCli(folder, ["members", ...args, "--no-gems"]);
}

const json = (args, files = {}) => JSON.parse(members([...args, "--format", "json"], files).stdout);

test("the methods are grouped by mixin in lookup order, and overrides are marked on both ends", () => {
  expect(members(["Order"]).stdout).toBe(`class Order, order.rb:4

Methods, by mixin, in lookup order
  Timing  timing.rb:1  prepended
    #save  :2  overrides Billing#save
  Order  order.rb:4
    #total     :7
    #checkout  :10
  Billing  billing.rb:1  included
    #save  :9   overridden by Timing#save, which calls super; overrides Record#save
    #bill  :10
    .rate  :6
  Record  order.rb:1  superclass
    #save  :2  overridden by Billing#save, which calls super
`);
});

test("what a concern's blocks define belongs to the concern", () => {
  expect(members(["Post"]).stdout).toContain(`
  Tagging  post.rb:1  included
    attr_accessor :tags  :4
      #tags #tags=
    #title               :9   overridden by Post#title
    #slug                :10  private
    .tagged              :7
`);
  expect(members(["Tagging"]).stdout).toMatch(/Adds to its hosts, as in Post\n {2}attr_accessor :tags[^]*\.tagged/);
});

test("the JSON has the winner of each name, and the overridden ones apart", () => {
  const { Post } = json(["Post"]);
  expect(Post.members.map(({ side, name, owner, from, line }) => `${side} ${name} ${owner} ${from} ${line}`)).toEqual([
    "instance tags Post Tagging 4",
    "instance tags= Post Tagging 4",
    "instance title Post Post 14",
    "instance slug Tagging Tagging 10",
    "class tagged Tagging::ClassMethods Tagging 7",
  ]);
  expect(Post.overridden).toMatchObject([{ name: "title", path: "post.rb", line: 9, overriddenBy: "Post#title" }]);
});

test("--all has the project's classes and modules, and --libraries adds the methods of others", () => {
  expect(Object.keys(json(["--all"]))).toEqual(
    "Billing Billing::ClassMethods Invoice Order Post Record RushOrder Tagging Tagging::ClassMethods Timing".split(" "),
  );
  const hasInspect = (args) => json(args).Order.members.some(({ name }) => name === "inspect");
  expect([hasInspect(["Order"]), hasInspect(["Order", "--libraries"])]).toEqual([false, true]);
});

test("one method's way through the chain ends where super is not called", () => {
  expect(members(["RushOrder#save"]).stdout).toContain(`
  Timing#save   timing.rb:2   runs; prepended to Order
  Billing#save  billing.rb:9  reached by super; included in Order
  Record#save   order.rb:2    reached by super; superclass
`);
  expect(members(["Post#title"]).stdout).toMatch(/Post#title .* runs\n {2}Tagging#title .* not reached; included\n/);
  expect(json(["Order.rate"]).Order.members).toMatchObject([{ name: "rate", side: "class", path: "billing.rb" }]);
});

test("a definition that a later one replaces, or that `undef` removes, is no member", () => {
  const files = { "gone.rb": "class Gone < Record\n  undef save\n  def a = 1\n  def a = 2\nend\n" };
  expect(json(["Gone"], files).Gone.members).toMatchObject([{ name: "a", line: 4 }]);
  expect(members(["Gone"], files).stdout).toMatch(
    /#a +:3 +replaced by a later definition[^]*#save +:2 +removed by undef/,
  );
});

test("the JSON has the callbacks in run order, and a macro's methods at its call", () => {
  const files = {
    "cart.rb":
      "class Cart < ActiveRecord::Base\n  after_commit :a, :b, if: :paid?\n  has_one :receipt\n  after_touch { 1 }\nend\n",
  };
  const { members, callbacks } = json(["Cart"], files).Cart;
  expect(members).toContainEqual(
    expect.objectContaining({ name: "receipt", macro: "has_one", path: "cart.rb", line: 3 }),
  );
  expect(callbacks.filter(({ event }) => event === "commit")).toMatchObject([
    { kind: "after", name: "b", path: "cart.rb", line: 2, conditions: [{ option: "if", values: ["paid?"] }] },
    { kind: "after", name: "a" },
  ]);
  expect(callbacks.find(({ event }) => event === "touch")).not.toHaveProperty("name");
});

test("what was not followed is said", () => {
  const files = { "user.rb": "class User < Orm::Base\nend\n" };
  expect(members(["User"], files).stdout).toContain("May be incomplete\n  Orm::Base is not defined in any file");
  expect(json(["User"], files).User.complete).toBe(false);
});

test.each([
  [[], "give either the name of a class, a module or a method, or --all"],
  [["Ordr#save"], "no class or module is named Ordr. Did you mean Order?"],
  [["Order#rate"], "Order has no instance method rate. Did you mean Order.rate?"],
  [["Order#totl"], "Order has no instance method totl. Did you mean Order#total?"],
])("members %j cannot run", (args, message) => {
  expect(members(args)).toEqual({ status: 2, stdout: "", stderr: `mixin-lens: ${message}\n` });
});

test("a model has its columns, and a setting of Rails hides no member", () => {
  const { Card } = json(["Card"], {
    "db/schema.rb": 'ActiveRecord::Schema.define do\n  create_table "cards" do |t|\n    t.text "note"\n  end\nend\n',
    "app/models/card.rb": "class Card < ActiveRecord::Base\n  self.implicit_order_column = :note\nend\n",
  });
  expect(Card.members.find(({ name }) => name === "note=")).toMatchObject({ path: "db/schema.rb", line: 3 });
  expect(Card.gaps).toEqual([expect.stringContaining("ActiveRecord::Base is not defined")]);
});
