import { expect, test } from "vitest";
import { eventually, startServer } from "./client";
import { HOOKED } from "./shop";

const CONCERN = {
  "tagging.rb":
    "module Tagging\n  extend ActiveSupport::Concern\n  included do\n    attr_accessor :tags\n  end\n  class_methods do\n    def tagged = []\n  end\nend\n",
  "post.rb": "class Post\n  include Tagging\n  def first_tag = tags.first\nend\nPost.tagged\n",
};

const places = async (server, request, name, snippet) =>
  (await server.request(`textDocument/${request}`, server.at(name, snippet))).map(server.place);

test("definition goes through hooks and concerns, and follows super", async () => {
  const server = await startServer({ ...HOOKED, ...CONCERN });
  expect(await places(server, "definition", "order.rb", "Order.‸rate")).toEqual(["billing.rb:6"]);
  expect(await places(server, "definition", "order.rb", "= ‸save")).toEqual(["timing.rb:2"]);
  expect(await places(server, "definition", "timing.rb", "super")).toEqual(["billing.rb:9"]);
  expect(await places(server, "definition", "order.rb", "include ‸Billing")).toEqual(["billing.rb:1"]);
  expect(await places(server, "definition", "post.rb", "Post.‸tagged")).toEqual(["tagging.rb:7"]);
  expect(await places(server, "definition", "post.rb", "tags")).toEqual(["tagging.rb:4"]);
  expect(await places(server, "definition", "post.rb", "tags.‸first")).toEqual([]);
});

test("references are the calls that reach a method, with its definition if the client asks for it", async () => {
  const server = await startServer(HOOKED);
  const references = async (includeDeclaration) => {
    const params = { ...server.at("billing.rb", "def ‸save"), context: { includeDeclaration } };
    return (await server.request("textDocument/references", params)).map(server.place);
  };
  expect(await references(false)).toEqual(["order.rb:10", "timing.rb:2"]);
  expect(await references(true)).toEqual(["billing.rb:9", "order.rb:10", "timing.rb:2"]);
});

test("implementation gives a module's hosts, a class's subclasses and a method's overrides", async () => {
  const server = await startServer(HOOKED);
  expect(await places(server, "implementation", "billing.rb", "module ‸Billing")).toEqual([
    "order.rb:13",
    "order.rb:4",
  ]);
  expect(await places(server, "implementation", "order.rb", "class ‸Order")).toEqual(["order.rb:12"]);
  expect((await places(server, "implementation", "order.rb", "def ‸save")).sort()).toEqual([
    "billing.rb:9",
    "timing.rb:2",
  ]);
});

test("the type hierarchy has mixins above and hosts below, and outlives an edit", async () => {
  const server = await startServer(HOOKED);
  const relatives = async (direction, item) =>
    (await server.request(`typeHierarchy/${direction}`, { item })).map(({ name, detail }) => `${name}: ${detail}`);
  const [order] = await server.request("textDocument/prepareTypeHierarchy", server.at("order.rb", "class ‸Order"));
  const [billing] = await server.request(
    "textDocument/prepareTypeHierarchy",
    server.at("order.rb", "include ‸Billing"),
  );
  expect(await relatives("supertypes", order)).toEqual([
    "Timing: prepended",
    "Billing: included",
    "Billing::ClassMethods: extended by Billing.included",
    "Record: superclass",
  ]);
  expect(await relatives("subtypes", order)).toEqual(["RushOrder: subclass"]);
  await server.open("untitled:1", "class Cart\n  extend Billing\nend\n");
  expect(await relatives("subtypes", billing)).toEqual([
    "Cart: extends it",
    "Invoice: includes it",
    "Order: includes it",
  ]);
});

test("a code lens names a module's hosts, is refreshed when they change, and can be turned off", async () => {
  const server = await startServer(HOOKED, {
    extension: true,
    capabilities: { workspace: { codeLens: { refreshSupport: true } } },
  });
  const lenses = async () =>
    (await server.request("textDocument/codeLens", { textDocument: { uri: server.uri("timing.rb") } })).map(
      ({ command }) => [command.title, ...command.arguments[2].map(server.place)],
    );
  await eventually(() => expect(server.sent("workspace/codeLens/refresh")).toHaveLength(1));
  expect(await lenses()).toEqual([["prepended to Order", "order.rb:6"]]);
  await server.open("order.rb");
  await server.edit("order.rb", "class Invoice", "class Invoice\n  include Timing");
  await eventually(() => expect(server.sent("workspace/codeLens/refresh")).toHaveLength(2));
  expect(await lenses()).toEqual([["included in Invoice · prepended to Order", "order.rb:14", "order.rb:6"]]);
  await server.notify("workspace/didChangeConfiguration", { settings: { mixinLens: { codeLens: { enable: false } } } });
  expect(await lenses()).toEqual([]);
});

test("the mixin map is of the class around the cursor, and each box has its source and its findings", async () => {
  const server = await startServer({
    ...HOOKED,
    "cart.rb": "class Cart\n  include Billing\n  def size = Cart.version\nend\n",
    "script.rb": "puts 1\n",
  });
  const map = await server.request("mixinLens/mixinMap", server.at("order.rb", "checkout"));
  const boxes = map.levels.flatMap(({ box, groups }) => [box, ...groups.flatMap((group) => group.boxes)]);
  expect(boxes.map(({ name, location }) => `${name} ${server.place(location)}`)).toEqual([
    "Order order.rb:4",
    "Timing timing.rb:1",
    "Billing billing.rb:1",
    "Billing::ClassMethods billing.rb:5",
    "Record order.rb:1",
  ]);
  expect(await server.request("mixinLens/mixinMap", { namespace: map.namespace })).toEqual(map);
  expect(await server.request("mixinLens/mixinMap", server.at("script.rb", "puts"))).toBeNull();

  const cart = await server.request("mixinLens/mixinMap", server.at("cart.rb", "def size"));
  expect(cart.levels[0].box.findings).toMatchObject([
    { severity: "error", message: expect.stringContaining("Cart.version") },
  ]);
});

test("the members are of the class at the cursor, or of the one around it", async () => {
  const server = await startServer(HOOKED);
  const members = (params) =>
    server.request("mixinLens/members", { ...server.at("order.rb", "include ‸Billing"), ...params });
  expect((await members({})).namespace.label).toBe("Billing");
  const { namespace, rows } = await members({ enclosing: true });
  const [timing] = rows[0].children;
  expect([namespace.label, timing.label, timing.note]).toEqual(["Order", "Timing", "prepended"]);
  expect(server.place(timing.children[0].location)).toBe("timing.rb:2");
});
