import { readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, startServer, writeFiles } from "./client";
import { MENDED_BILLING, NOT_MIXED_IN, SHOP } from "./shop";

const hasCodes = (server, name, codes) => eventually(() => expect(server.codes(name)).toEqual(codes));

describe("pushed diagnostics", () => {
  test.each(["stdio", "ipc"])("arrive over %s, with code, evidence and a hint at the definition", async (transport) => {
    const server = await startServer(SHOP, { transport });
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    await hasCodes(server, "lib/billing.rb", [NOT_MIXED_IN]);
    const [error] = server.published("app/order.rb").diagnostics;
    expect(error).toMatchObject({
      severity: 1,
      source: "mixin-lens",
      range: { start: { line: 4, character: 10 }, end: { line: 4, character: 14 } },
    });
    expect(error.relatedInformation.map(({ location }) => server.place(location))).toContain("lib/billing.rb:2");
    expect(server.published("lib/billing.rb").diagnostics[0].severity).toBe(4);

    await server.request("shutdown");
    await server.notify("exit");
    expect(await server.exited).toBe(0);
  });

  test("link their code to a page on disk", async () => {
    const server = await startServer(SHOP);
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    expect(
      readFileSync(new URL(server.published("app/order.rb").diagnostics[0].codeDescription.href), "utf8"),
    ).toContain(NOT_MIXED_IN);
  });

  test("follow an unsaved edit in another file, and go back when it is discarded", async () => {
    const server = await startServer(SHOP);
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    await server.open("lib/billing.rb");
    await server.edit("lib/billing.rb", SHOP["lib/billing.rb"], MENDED_BILLING);
    await hasCodes(server, "app/order.rb", []);
    await server.close("lib/billing.rb");
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
  });

  test("come for every edit, with its version, even when nothing changed", async () => {
    const server = await startServer({ "a.rb": "class A\n  def a = 1\nend\n" });
    await server.open("a.rb");
    for (const version of [2, 3]) {
      await server.edit("a.rb", `= ${version - 1}`, `= ${version}`);
      await eventually(() => expect(server.published("a.rb")).toMatchObject({ version, diagnostics: [] }));
    }
  });

  test("count columns in UTF-16 after an emoji, with CRLF line ends", async () => {
    const server = await startServer({ ...SHOP, "use.rb": "x = 1\r\nputs '😀', Order.rate\r\n" });
    await hasCodes(server, "use.rb", [NOT_MIXED_IN]);
    expect(server.published("use.rb").diagnostics[0].range.start).toEqual({ line: 1, character: 17 });
  });

  test("cover an untitled buffer until it is closed", async () => {
    const server = await startServer(SHOP);
    await server.open("untitled:Untitled-1", "Order.rate\n");
    await hasCodes(server, "untitled:Untitled-1", [NOT_MIXED_IN]);
    await server.close("untitled:Untitled-1");
    await hasCodes(server, "untitled:Untitled-1", []);
  });

  test("treat another spelling of a URI as the same file", async () => {
    const server = await startServer({
      "lib/billing.rb": SHOP["lib/billing.rb"],
      "my app/örder.rb": SHOP["app/order.rb"],
    });
    await hasCodes(server, "my app/örder.rb", [NOT_MIXED_IN]);
    const spelling = `file://${server.root}/my%20%61pp/örder.rb`;
    await server.open(spelling, SHOP["app/order.rb"]);
    await hasCodes(server, spelling, [NOT_MIXED_IN]);
    await hasCodes(server, "my app/örder.rb", []);
    expect(await server.hover(spelling, "Order")).not.toContain("opened in");
  });

  test("keep to the client's path when its folder is a link", async () => {
    const server = await startServer(
      { "real/billing.rb": SHOP["lib/billing.rb"], "real/order.rb": SHOP["app/order.rb"] },
      { folders: [] },
    );
    symlinkSync("real", join(server.root, "link"));
    await server.notify("workspace/didChangeWorkspaceFolders", {
      event: { added: [{ name: "link", uri: server.uri("link") }], removed: [] },
    });
    await hasCodes(server, "link/order.rb", [NOT_MIXED_IN]);
    await server.open("link/billing.rb", MENDED_BILLING);
    await hasCodes(server, "link/order.rb", []);
  });

  test("treat a drive letter's spellings as one file", async () => {
    const server = await startServer({}, { folders: [] });
    await server.open("file:///c%3A/shop/order.rb", SHOP["lib/billing.rb"] + SHOP["app/order.rb"]);
    const hover = await server.request("textDocument/hover", {
      textDocument: { uri: "file:///C:/shop/order.rb" },
      position: { line: 5, character: 7 },
    });
    expect(hover.contents.value).toContain("(file:///c%3A/shop/order.rb#L1,8)");
  });
});

describe("changes on disk", () => {
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };

  test("to files: created, changed, renamed and deleted", async () => {
    const server = await startServer({ "app/order.rb": SHOP["app/order.rb"] }, { capabilities });
    await eventually(() =>
      expect(server.sent("client/registerCapability")[0].registrations[0].method).toBe(
        "workspace/didChangeWatchedFiles",
      ),
    );
    for (const [text, codes] of [
      [SHOP["lib/billing.rb"], [NOT_MIXED_IN]],
      [MENDED_BILLING, []],
      [SHOP["lib/billing.rb"], [NOT_MIXED_IN]],
    ]) {
      writeFiles(server.root, { "lib/billing.rb": text });
      await server.changedOnDisk("lib/billing.rb");
      await hasCodes(server, "app/order.rb", codes);
    }
    renameSync(join(server.root, "app/order.rb"), join(server.root, "app/sale.rb"));
    await server.changedOnDisk("app/order.rb", "app/sale.rb");
    await hasCodes(server, "app/order.rb", []);
    await hasCodes(server, "app/sale.rb", [NOT_MIXED_IN]);
    rmSync(join(server.root, "lib/billing.rb"));
    await server.changedOnDisk("lib/billing.rb");
    await hasCodes(server, "app/sale.rb", []);
  });

  test("to folders, which are reported by their own name", async () => {
    const server = await startServer(SHOP, { capabilities });
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    renameSync(join(server.root, "app"), join(server.root, "models"));
    await server.changedOnDisk("app", "models");
    await hasCodes(server, "app/order.rb", []);
    await hasCodes(server, "models/order.rb", [NOT_MIXED_IN]);
    rmSync(join(server.root, "lib"), { recursive: true });
    await server.changedOnDisk("lib");
    await hasCodes(server, "models/order.rb", []);
  });

  test("to the config file", async () => {
    const server = await startServer(SHOP, { capabilities });
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    writeFiles(server.root, { ".mixin-lens.yml": `rules:\n  ${NOT_MIXED_IN}: off\n  shared-class-varible: off\n` });
    await server.changedOnDisk(".mixin-lens.yml");
    await hasCodes(server, "app/order.rb", []);
    await eventually(() =>
      expect(server.published(".mixin-lens.yml").diagnostics).toMatchObject([
        { range: { start: { line: 2, character: 2 } }, message: expect.stringContaining("shared-class-variable") },
      ]),
    );
  });

  test("that nobody reported are found by reindexing", async () => {
    const server = await startServer(SHOP);
    await hasCodes(server, "app/order.rb", [NOT_MIXED_IN]);
    writeFiles(server.root, { "lib/billing.rb": MENDED_BILLING });
    await server.request("workspace/executeCommand", { command: "mixinLens.reindex" });
    await hasCodes(server, "app/order.rb", []);
  });
});

describe("pulled diagnostics", () => {
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };

  test("are unchanged until another file changes them, which prompts a refresh", async () => {
    const server = await startServer(SHOP, { capabilities });
    expect(server.capabilities.diagnosticProvider).toMatchObject({
      interFileDependencies: true,
      workspaceDiagnostics: true,
    });
    const pull = (previousResultId) =>
      server.request("textDocument/diagnostic", {
        textDocument: { uri: server.uri("app/order.rb") },
        previousResultId,
      });
    await server.open("app/order.rb");
    await server.open("lib/billing.rb");
    const first = await pull();
    expect(first.items.map(({ code }) => code)).toEqual([NOT_MIXED_IN]);
    expect(await pull(first.resultId)).toEqual({ kind: "unchanged", resultId: first.resultId });

    await server.request("workspace/diagnostic", { previousResultIds: [] });
    const refreshes = server.sent("workspace/diagnostic/refresh").length;
    await server.edit("lib/billing.rb", SHOP["lib/billing.rb"], MENDED_BILLING);
    await eventually(() => expect(server.sent("workspace/diagnostic/refresh").length).toBeGreaterThan(refreshes));
    expect(await pull(first.resultId)).toMatchObject({ kind: "full", items: [] });
    expect(server.sent("textDocument/publishDiagnostics")).toEqual([]);
  });

  test("are cleared for an untitled buffer that closes after its last pull", async () => {
    const server = await startServer({ "billing.rb": SHOP["lib/billing.rb"] }, { capabilities });
    await server.open("untitled:Untitled-1", SHOP["app/order.rb"]);
    expect(
      (await server.request("textDocument/diagnostic", { textDocument: { uri: "untitled:Untitled-1" } })).items,
    ).toHaveLength(1);
    await server.close("untitled:Untitled-1");
    const { items } = await server.request("workspace/diagnostic", { previousResultIds: [] });
    expect(items.find(({ uri }) => uri === "untitled:Untitled-1")).toMatchObject({ kind: "full", items: [] });
  });

  test("are sent in full for a closed document, since the client may have dropped the answer to its last pull", async () => {
    const server = await startServer(SHOP, { capabilities });
    const pull = (uri) => server.request("textDocument/diagnostic", { textDocument: { uri } });
    const previousResultIds = (await server.request("workspace/diagnostic", { previousResultIds: [] })).items.map(
      ({ uri, resultId }) => ({ uri, value: resultId }),
    );
    await server.open("untitled:Untitled-1", "Order.rate\n");
    await server.open("app/order.rb");
    for (const name of ["untitled:Untitled-1", "app/order.rb"]) await server.close(name);
    expect((await pull("untitled:Untitled-1")).items).toEqual([]);
    await pull(server.uri("app/order.rb"));
    const { items } = await server.request("workspace/diagnostic", { previousResultIds });
    expect(
      items
        .filter(({ kind }) => kind === "full")
        .map(({ uri, items }) => [uri, items.length])
        .sort(),
    ).toEqual([
      [server.uri("app/order.rb"), 1],
      ["untitled:Untitled-1", 0],
    ]);
  });

  test("cover closed files, and clear those that are gone", async () => {
    const server = await startServer({ ...SHOP, "clean.rb": "1\n" }, { capabilities });
    const { items } = await server.request("workspace/diagnostic", { previousResultIds: [] });
    expect(items.map(({ uri }) => uri).sort()).toEqual([server.uri("app/order.rb"), server.uri("lib/billing.rb")]);
    rmSync(join(server.root, "app/order.rb"));
    await server.changedOnDisk("app/order.rb");
    const next = await server.request("workspace/diagnostic", {
      previousResultIds: items.map(({ uri, resultId }) => ({ uri, value: resultId })),
    });
    expect(next.items.map(({ kind, items }) => [kind, items])).toEqual([
      ["full", []],
      ["full", []],
    ]);
  });
});
