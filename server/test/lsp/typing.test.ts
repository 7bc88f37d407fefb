import { describe, expect, test } from "vitest";
import { LONG_LIVED } from "../support/node-flags";
import { eventually, startServer, writeFiles } from "./client";
import { manyFiles, NOT_MIXED_IN } from "./shop";

const BILLING = `module Billing
  @@cache = {}
  # body
  def self.rate
    # method
    2
  end

  def report
    <<~SQL
      select 1
    SQL
  end

  def total = Order.rate # don't round
end
# top
`;
const PROJECT = {
  "billing.rb": BILLING,
  "order.rb": "class Order\n  include Billing\n\n  def sum = Order.rate + total\nend\n",
};

/** A server with both files open, each of which has one error. */
async function startTyping(options) {
  const server = await startServer(PROJECT, options);
  for (const name of Object.keys(PROJECT)) await server.open(name);
  const problems = async (name) => {
    const { items } = await server.request("textDocument/diagnostic", { textDocument: { uri: server.uri(name) } });
    return items.filter(({ severity }) => severity <= 2).map(({ code, severity }) => `${severity} ${code}`);
  };
  const all = async () => [...(await problems("billing.rb")), ...(await problems("order.rb"))];
  const atStart = await all();
  expect(atStart).toEqual([`1 ${NOT_MIXED_IN}`, `1 ${NOT_MIXED_IN}`]);

  /** Types on a new line below a comment, and calls `onKey` with what has been typed so far. */
  const type = async (comment, keys, onKey = () => undefined) => {
    const head = `${comment}\n${/^ */.exec(BILLING.split("\n").find((line) => line.includes(comment)))[0]}`;
    await server.edit("billing.rb", comment, head);
    for (let length = 1; length <= keys.length; length++) {
      await server.edit("billing.rb", head + keys.slice(0, length - 1), head + keys.slice(0, length));
      await onKey(keys.slice(0, length));
    }
  };
  return { server, problems, all, atStart, type };
}

describe("findings hold still while one types", () => {
  test.each([
    ["a method above another", "# body", "def stamp(kind)\n    [kind].each do |part|\n      part.to_s\n    end\n  end"],
    ["a class method", "# body", "def self.tax(rate: 1) = rate * 2"],
    ["a class", "# body", "class Line < Struct.new(:sum)\n    def net; end\n  end"],
    ["a class at the top level", "# top", "class Invoice < Order\n  include Comparable\nend"],
    ["a block", "# method", "[1].map { |each| each + 1 }"],
    ["a condition", "# method", "if @@cache.empty?\n      1\n    else\n      2\n    end"],
    ["strings", "# method", `puts "a #{1} b", 'c'`],
    ["a heredoc that has the name of a later one", "# method", "puts <<~SQL\n      select 2\n    SQL"],
    ["a variable's name", "# method", "@@cache.clear"],
    ["a macro", "# body", "attr_reader :sum, :net"],
  ])("%s", async (_, comment, keys) => {
    const { all, atStart, type } = await startTyping();
    await type(comment, keys, async (typed) => expect(await all(), typed).toEqual(atStart));
  });

  test.each([
    ["its end", "    2\n  end\n", "    2\n"],
    ["its signature", "def self.rate", "def self.rate(unit"],
    ["its def", "def self.rate", "self.rate"],
  ])("a method keeps its meaning when %s breaks", async (_, old, text) => {
    const { server, all, atStart } = await startTyping();
    await server.edit("billing.rb", old, text);
    expect(await all()).toEqual(atStart);
  });
});

describe("a finding on the word being typed", () => {
  const UNREACHABLE = "unreachable-class-variable";
  const published = (server) => server.sent("textDocument/publishDiagnostics");

  test("is not pushed with its version, and comes after a pause", async () => {
    const { server, type } = await startTyping();
    await type("# method", "@@cach");
    await eventually(() => expect(server.codes("billing.rb")).toContain(UNREACHABLE));
    const ofLastKey = published(server).filter(({ version }) => version === server.published("billing.rb").version);
    expect(ofLastKey[0].diagnostics.map(({ code }) => code)).not.toContain(UNREACHABLE);
  });

  test("leaves the other findings at their lines, also if a new line came with it", async () => {
    const { server, type } = await startTyping();
    await type("# method", "@@c");
    const { textDocument, position } = server.at("billing.rb", "Order.‸rate");
    const { items } = await server.request("textDocument/diagnostic", { textDocument });
    expect(items.findLast(({ code }) => code === NOT_MIXED_IN).range.start).toEqual(position);
  });

  test("makes a client that pulls ask again after the pause", async () => {
    const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
    const { server, problems, type } = await startTyping({ capabilities });
    await server.request("workspace/diagnostic", { previousResultIds: [] });
    const refreshes = () => server.sent("workspace/diagnostic/refresh").length;
    const before = refreshes();
    await type("# method", "@@cach");
    await eventually(() => expect(refreshes()).toBeGreaterThan(before));
    await eventually(async () => expect(await problems("billing.rb")).toContain(`1 ${UNREACHABLE}`));
  });

  test("comes at once when the typing moves on, and goes at once when the word is mended", async () => {
    const { server, problems, type } = await startTyping();
    await type("# method", "@@cach ");
    expect(await problems("billing.rb")).toContain(`1 ${UNREACHABLE}`);
    await server.edit("billing.rb", "@@cach ", "@@cache ");
    expect(await problems("billing.rb")).not.toContain(`1 ${UNREACHABLE}`);
  });
});

describe("beside code that does not parse", () => {
  test("findings and hovers keep to their lines, and no fix edits the file", async () => {
    const { server, type } = await startTyping();
    await type("# body", "def stamp(\n\n");
    const { textDocument, position } = server.at("billing.rb", "Order.‸rate");
    const { items } = await server.request("textDocument/diagnostic", { textDocument });
    expect(items.find(({ severity }) => severity === 1).range.start).toEqual(position);
    expect(await server.hover("billing.rb", "‸Order.rate")).toContain("Order");
    const range = { start: position, end: position };
    const actions = await server.request("textDocument/codeAction", {
      textDocument,
      range,
      context: { diagnostics: [] },
    });
    expect(actions.filter(({ title }) => title.includes("rate"))).toEqual([]);
  });

  test("an edit elsewhere in the file counts", async () => {
    const { server, problems, type } = await startTyping();
    await type("# body", "def stamp(", () => problems("billing.rb"));
    await server.edit("billing.rb", "Order.rate #", "Billing.rate #");
    expect(await problems("billing.rb")).toEqual([]);
    expect(await problems("order.rb")).toEqual([`1 ${NOT_MIXED_IN}`]);
  });

  test("a saved file has the findings that it has when it is read from the disk", async () => {
    const { server, all, atStart } = await startTyping();
    await server.edit("billing.rb", "def self.rate", "def self.rate(unit");
    expect(await all()).toEqual(atStart);
    const saved = { ...PROJECT, "billing.rb": server.text("billing.rb") };
    writeFiles(server.root, saved);
    await server.notify("textDocument/didSave", { textDocument: { uri: server.uri("billing.rb") } });
    const fresh = await startServer(saved);
    const itemsOf = async (each) =>
      (await each.request("textDocument/diagnostic", { textDocument: { uri: each.uri("order.rb") } })).items.map(
        ({ message }) => message,
      );
    expect(await itemsOf(server)).toEqual(await itemsOf(fresh));
    expect(await all()).not.toEqual(atStart);
  });
});

test("the extension is told while the findings are behind, and when they have caught up", async () => {
  const files = { ...PROJECT, ...manyFiles(1200) };
  const server = await startServer(files, { extension: true, early: true, nodeOptions: LONG_LIVED });
  await server.open("order.rb");
  await server.request("workspace/diagnostic", { previousResultIds: [] });
  const told = server.sent("mixinLens/lateness").map(({ isBehind }) => isBehind);
  expect([told[0], told.at(-1)]).toEqual([true, false]);
});
