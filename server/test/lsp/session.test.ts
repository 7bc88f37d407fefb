import { describe, expect, test } from "vitest";
import { CancellationTokenSource, LSPErrorCodes } from "vscode-languageserver/node";
import { LONG_LIVED } from "../support/node-flags";
import { eventually, startServer, writeFiles } from "./client";
import { manyFiles, MENDED_BILLING, NOT_MIXED_IN, SHOP } from "./shop";

const hasCodes = (server, name, codes) => eventually(() => expect(server.codes(name)).toEqual(codes));

describe("settings", () => {
  test("narrow the findings to open files, and widen them again", async () => {
    const server = await startServer(SHOP, { capabilities: { workspace: { configuration: true } } });
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    server.configuration = { diagnostics: { scope: "openFiles" } };
    await server.notify("workspace/didChangeConfiguration", { settings: null });
    await hasCodes(server, "app/order.rb", []);
    await server.open("app/order.rb");
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    await server.close("app/order.rb");
    await hasCodes(server, "app/order.rb", []);
    await server.notify("workspace/didChangeConfiguration", {
      settings: { mixinLens: { "diagnostics.scope": "workspace" } },
    });
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
  });

  test("add a library folder without a restart, keeping unsaved text", async () => {
    const server = await startServer({ "order.rb": "" });
    writeFiles(server.root, { "../libraries/pricing.rb": "module Pricing\nend\n" });
    await server.open("order.rb", "require 'pricing'\nclass Order\n  include Pricing\nend\n");
    expect(await server.hover("order.rb", "Order")).toContain("(not found)");
    await server.notify("workspace/didChangeConfiguration", {
      settings: { mixinLens: { gems: { enable: true }, libraryFolders: ["../libraries"] } },
    });
    expect(await server.hover("order.rb", "Order")).not.toContain("(not found)");
  });

  test("of the wrong type are named, and ignored", async () => {
    const server = await startServer(SHOP, { settings: { diagnostics: { scope: "all" } } });
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    expect(server.sent("window/showMessage")[0].message).toContain(
      'mixinLens.diagnostics.scope must be "workspace" or "openFiles"',
    );
  });
});

test("workspace folders come and go", async () => {
  const server = await startServer(
    {
      "a/shop.rb": Object.values(SHOP).join(""),
      "b/other.rb": "module M\n  def self.x = 1\nend\nclass K\n  include M\nend\nK.x\n",
    },
    { folders: ["a"] },
  );
  const change = (added, removed) =>
    server.notify("workspace/didChangeWorkspaceFolders", {
      event: {
        added: added.map((name) => ({ name, uri: server.uri(name) })),
        removed: removed.map((name) => ({ name, uri: server.uri(name) })),
      },
    });
  await hasCodes(server, "a/shop.rb", [NOT_MIXED_IN, NOT_MIXED_IN]);
  expect(server.published("b/other.rb")).toBeUndefined();
  await change(["b"], []);
  await hasCodes(server, "b/other.rb", [NOT_MIXED_IN, NOT_MIXED_IN]);
  await change([], ["a"]);
  await hasCodes(server, "a/shop.rb", []);
});

describe("two folders", () => {
  const split = { "a/billing.rb": SHOP["lib/billing.rb"], "b/order.rb": SHOP["app/order.rb"] };

  test("of one project share a graph", async () => {
    const server = await startServer({ ...split, Gemfile: "" }, { folders: ["a", "b"] });
    await hasCodes(server, "b/order.rb", [NOT_MIXED_IN]);
  });

  test("that are projects of their own do not", async () => {
    const files = {
      "a/Gemfile": "",
      "b/Gemfile": "",
      "a/shop.rb": MENDED_BILLING + SHOP["app/order.rb"],
      "b/shop.rb": Object.values(SHOP).join(""),
    };
    const server = await startServer(files, { folders: ["a", "b"] });
    await hasCodes(server, "b/shop.rb", [NOT_MIXED_IN, NOT_MIXED_IN]);
    const [order] = await server.request("textDocument/prepareTypeHierarchy", server.at("b/shop.rb", "class ‸Order"));
    expect((await server.request("typeHierarchy/supertypes", { item: order })).map(server.place)).toEqual([
      "b/shop.rb:1",
    ]);
    expect(await server.hover("a/shop.rb", "class ‸Order")).toContain("Billing::ClassMethods");
    await server.open("b/shop.rb", files["a/shop.rb"]);
    await hasCodes(server, "b/shop.rb", []);
  });
});

describe("while it indexes", () => {
  // Seen alone, order.rb has a failing call. The last file on disk reopens the module and mends it.
  const files = { ...manyFiles(1200), "order.rb": Object.values(SHOP).join(""), "zz/billing.rb": MENDED_BILLING };

  test("it hovers from the open files, shows progress, and publishes nothing early", async () => {
    const server = await startServer(files, {
      capabilities: { window: { workDoneProgress: true } },
      extension: true,
      early: true,
      nodeOptions: LONG_LIVED,
    });
    await server.open("order.rb");
    expect(await server.hover("order.rb", "class ‸Order")).toMatch(/still indexing[^]*`Billing` — included/);
    await hasCodes(server, "order.rb", []);
    expect(server.sent("textDocument/publishDiagnostics").flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
    expect(await server.hover("order.rb", "class ‸Order")).toContain("Billing::ClassMethods");
    expect([...new Set(server.sent("$/progress").map(({ value }) => value.kind))]).toEqual(["begin", "report", "end"]);
    expect(server.sent("mixinLens/status").at(-1)).toEqual({
      state: "ready",
      files: 1202,
      notices: 0,
      missingGems: [],
    });
  });

  test("a request that waits can be cancelled", async () => {
    const server = await startServer(files);
    const source = new CancellationTokenSource();
    const answer = server.request("textDocument/implementation", server.at("order.rb", "Billing"), source.token);
    source.cancel();
    await expect(answer).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  });

  test.each([
    ["textDocument/diagnostic", (server) => server.at("order.rb", "Billing")],
    ["workspace/diagnostic", () => ({ previousResultIds: [] })],
  ])("shutdown fails a %s that waits", async (method, paramsFor) => {
    const server = await startServer(files);
    const answer = server.request(method, paramsFor(server)).catch((error) => error);
    await server.request("shutdown");
    expect(await answer).toMatchObject({ code: LSPErrorCodes.RequestCancelled });
    await server.notify("exit");
    expect(await server.exited).toBe(0);
  });
});

test("open files get their findings before closed ones", async () => {
  const server = await startServer({ ...SHOP, "a.rb": "Order.rate\n", "z.rb": "Order.rate\n" });
  await server.open("z.rb");
  await hasCodes(server, "a.rb", [NOT_MIXED_IN]);
  expect(server.sent("textDocument/publishDiagnostics")[0].uri).toBe(server.uri("z.rb"));
});

test("a request that throws fails alone", async () => {
  const server = await startServer(SHOP);
  await expect(
    server.request("textDocument/hover", { textDocument: { uri: server.uri("app/order.rb") } }),
  ).rejects.toMatchObject({ code: LSPErrorCodes.RequestFailed });
  await server.notify("textDocument/didChange", {
    textDocument: { uri: server.uri("never-opened.rb"), version: 2 },
    contentChanges: [{ text: "" }],
  });
  expect(await server.hover("app/order.rb", "Order")).toContain("Instance side");
  expect(server.sent("window/logMessage").filter(({ type }) => type === 1)).toEqual([
    { type: 1, message: expect.stringContaining("textDocument/hover failed") },
  ]);
});

test("every request copes with a file at every stage of being typed", async () => {
  const source =
    'module M\n  @@n = 0\n  def self.included(b) = b.extend(self)\n  def m = super + @x + @@n\nend\nclass A < B\n  include M\n  class << self; def z = self; end\n  X = <<~"S"\n  S\nend\n';
  const server = await startServer({});
  await server.open("a.rb", "");
  for (const character of source) {
    await server.edit("a.rb", server.text("a.rb"), server.text("a.rb") + character);
    const at = server.at("a.rb", `${server.text("a.rb").slice(0, -1)}‸`);
    const params = { ...at, range: { start: at.position, end: at.position }, context: { diagnostics: [] } };
    await Promise.all(
      ["hover", "definition", "implementation", "prepareTypeHierarchy", "codeAction", "codeLens"].map((name) =>
        server.request(`textDocument/${name}`, params),
      ),
    );
    await server.request("mixinLens/mixinMap", at);
  }
  expect(server.sent("window/logMessage").filter(({ type }) => type <= 2)).toEqual([]);
});
