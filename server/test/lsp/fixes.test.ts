import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { runRuby } from "../support/ruby";
import { startServer } from "./client";

const SOURCE = `module Billing
  def self.rate = 3
  def self.tax = 1
  def self.memo = @memo ||= 0
end
class Order; include Billing; end
p Order.rate + Order.tax
def later = Order.memo
`;
const capabilities = { workspace: { workspaceEdit: { documentChanges: true } } };

async function opened() {
  const server = await startServer({ "a.rb": "" }, { capabilities });
  await server.open("a.rb", SOURCE);
  const actionsAt = (snippet, context = {}) => {
    const { textDocument, position } = server.at("a.rb", snippet);
    return server.request("textDocument/codeAction", {
      textDocument,
      range: { start: position, end: position },
      context: { diagnostics: [], ...context },
    });
  };
  return { server, actionsAt };
}

test("source.fixAll applies the safe fixes to the buffer's version, and changes nothing by itself", async () => {
  const { server, actionsAt } = await opened();
  const actions = await actionsAt("module", { only: ["source.fixAll"] });
  expect(actions).toMatchObject([
    {
      kind: "source.fixAll.mixinLens",
      edit: { documentChanges: [{ textDocument: { uri: server.uri("a.rb"), version: 1 } }] },
    },
  ]);
  const fixed = TextDocument.applyEdits(
    TextDocument.create("", "", 0, SOURCE),
    actions[0].edit.documentChanges[0].edits,
  );
  expect(fixed).toContain("def self.memo");
  expect(await runRuby({ "main.rb": fixed })).toEqual({ output: "4\n" });
  expect(await actionsAt("module", { only: ["source.fixAll.mixinLens"] })).toEqual(actions);
});

test("the light bulb offers refactorings, lists none twice, and works out no source action", async () => {
  const { actionsAt } = await opened();
  const listed = async (snippet) =>
    (await actionsAt(snippet, { triggerKind: 2 })).map(({ kind, title }) => `${kind}: ${title}`);
  expect(await listed("module")).toEqual(["refactor.rewrite: Insert the ClassMethods pattern"]);
  expect(await listed("rate = 3")).toEqual([
    "quickfix: Move rate into ClassMethods",
    "quickfix: Move rate into ClassMethods, and keep Billing.rate",
    "quickfix: Call rate on Billing",
  ]);
  expect(await listed("def self.memo")).toEqual([
    "refactor.rewrite: Move memo into ClassMethods (may change behaviour)",
    "refactor.rewrite: Move memo into ClassMethods, and keep Billing.memo (may change behaviour)",
  ]);
});

test.each([true, false])("a fix in another file shows that file, or names it (showDocument: %s)", async (support) => {
  const server = await startServer(
    { "billing.rb": "module Billing\n  def self.rate = 3\nend\n", "order.rb": "" },
    { capabilities: { window: { showDocument: { support } } } },
  );
  await server.open("order.rb", "class Order; include Billing; end\nOrder.rate\n");
  const { textDocument, position } = server.at("order.rb", "rate");
  await server.request("textDocument/diagnostic", { textDocument });
  const range = { start: position, end: position };
  const actions = await server.request("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  expect(actions.find(({ title }) => title === "Call rate on Billing").command).toBeUndefined();
  await server.request("workspace/executeCommand", actions[0].command);
  const shown = server.sent("window/showDocument").map(({ uri }) => uri);
  const told = server.sent("window/showMessage").map(({ message }) => message);
  expect([shown, told]).toEqual(
    support ? [[server.uri("billing.rb")], []] : [[], [`Mixin Lens changed ${server.root}/billing.rb.`]],
  );
});

test("a method that a template calls on the module stays there", async () => {
  const server = await startServer({ "a.rb": "", "views/price.html.erb": "<%= Billing.rate %>" }, { capabilities });
  await server.open("a.rb", SOURCE);
  const { textDocument, position } = server.at("a.rb", "rate + ");
  await server.request("textDocument/diagnostic", { textDocument });
  const range = { start: position, end: position };
  const [first] = await server.request("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  expect(JSON.stringify(first.edit)).toContain("extend ClassMethods");
});
