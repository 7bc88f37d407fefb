import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { eventually, startServer } from "./client";
import { NOT_MIXED_IN, SHOP } from "./shop";

function actionsAt(server, name, snippet, only) {
  const { textDocument, position } = server.at(name, snippet);
  return server.request("textDocument/codeAction", {
    textDocument,
    range: { start: position, end: position },
    context: { diagnostics: [], only },
  });
}

const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create("", "ruby", 0, text), edits);
const titled = (actions, pattern) => actions.find(({ title }) => pattern.test(title));

test("the fix at a failing call edits the module's file, and removes the finding", async () => {
  const server = await startServer(SHOP);
  await eventually(() => expect(server.codes("app/order.rb")).toEqual([NOT_MIXED_IN]));
  const fix = titled(await actionsAt(server, "app/order.rb", "Order.ra‸te"), /ClassMethods/);
  expect(fix).toMatchObject({ kind: "quickfix", diagnostics: server.published("app/order.rb").diagnostics });
  expect(Object.keys(fix.edit.changes)).toEqual([server.uri("lib/billing.rb")]);
  await server.open("lib/billing.rb", applied(SHOP["lib/billing.rb"], fix.edit.changes[server.uri("lib/billing.rb")]));
  await eventually(() => expect(server.codes("app/order.rb")).toEqual([]));
});

test("edits carry the version of an open document, and null for a closed one", async () => {
  const server = await startServer(SHOP, { capabilities: { workspace: { workspaceEdit: { documentChanges: true } } } });
  const target = async () =>
    titled(await actionsAt(server, "lib/billing.rb", "self.‸rate"), /ClassMethods/).edit.documentChanges.map(
      ({ textDocument }) => textDocument,
    );
  expect(await target()).toEqual([{ uri: server.uri("lib/billing.rb"), version: null }]);
  await server.open("lib/billing.rb");
  await server.edit("lib/billing.rb", "2", "3");
  expect(await target()).toEqual([{ uri: server.uri("lib/billing.rb"), version: 2 }]);
});

test("a suppression comes after the fixes, is never preferred, and silences the finding", async () => {
  const server = await startServer(SHOP);
  const actions = await actionsAt(server, "app/order.rb", "Order.‸rate", ["quickfix"]);
  expect(actions.slice(-2).map(({ title, isPreferred }) => [title, Boolean(isPreferred)])).toEqual([
    [`Suppress ${NOT_MIXED_IN} on this line`, false],
    [`Suppress ${NOT_MIXED_IN} in this file`, false],
  ]);
  await server.open(
    "app/order.rb",
    applied(SHOP["app/order.rb"], actions.at(-2).edit.changes[server.uri("app/order.rb")]),
  );
  await eventually(() => expect(server.published("app/order.rb")).toMatchObject({ version: 1, diagnostics: [] }));
});

test("no quick fix is offered away from a finding, or when another kind is asked for", async () => {
  const server = await startServer(SHOP);
  expect(await actionsAt(server, "app/order.rb", "def ‸total", ["quickfix"])).toEqual([]);
  expect(await actionsAt(server, "app/order.rb", "Order.‸rate", ["source.organizeImports"])).toEqual([]);
});
