import { describe, expect, test } from "vitest";
import { startServer, writeFiles } from "./client";
import { HOOKED } from "./shop";

const lines = (...parts) => parts.join("\n");

describe("on a class or module", () => {
  test("gives both sides in Ruby's order, each entry with its cause", async () => {
    const server = await startServer(HOOKED);
    expect(await server.hover("order.rb", "class ‸Order")).toBe(
      lines(
        "class `Order`, order.rb:4",
        "",
        "**Instance side** `Timing` — **prepended**, order.rb:6  ",
        "then `Order`, then `Billing` — included, order.rb:5  ",
        "then `Record` — superclass",
        "",
        "**Class side** its own methods, then `Billing::ClassMethods` — extended by `Billing.included`, billing.rb:3  ",
        "then `Record` — superclass",
        "",
        "**Overrides** `Timing#save` over `Billing` and `Billing#save` over `Record`",
      ),
    );
  });

  test("links each name and place, and spans the name", async () => {
    const server = await startServer(HOOKED);
    const { contents, range } = await server.request("textDocument/hover", server.at("order.rb", "class Or‸der"));
    expect(contents.value).toContain(`[\`Billing::ClassMethods\`](${server.uri("billing.rb")}#L5,10)`);
    expect(contents.value).toContain(`[billing.rb:3](${server.uri("billing.rb")}#L3,10)`);
    expect(range).toEqual({ start: { line: 3, character: 6 }, end: { line: 3, character: 11 } });
  });

  test("names a module's hosts", async () => {
    const server = await startServer(HOOKED);
    expect(await server.hover("billing.rb", "module ‸Billing")).toContain(
      "**Hosts** included in `Invoice` and `Order`; through them, 1 descendant",
    );
  });

  test("says where a chain is incomplete, and why", async () => {
    const server = await startServer({ "a.rb": "class User < Gem1::Base\n  include pick_one\nend\n" });
    const hover = await server.hover("a.rb", "User");
    expect(hover).toContain("`User`, then `Gem1::Base` (not found) — superclass");
    expect(hover).toMatch(/\*\*May be incomplete\*\* the argument of `include` is computed .* a.rb:2$/);
  });

  test("puts the mixins of one statement on one line, and marks those that it does not name", async () => {
    const concern = (name, body = "") => `module ${name}\n  extend ActiveSupport::Concern\n  ${body}\nend\n`;
    const server = await startServer({
      "app/models/card.rb": "class Card\n  include Closeable, Eventable, Mentions, Golden\nend\n",
      "app/models/card/closeable.rb": concern("Card::Closeable"),
      "app/models/card/eventable.rb": concern("Card::Eventable", "include ::Eventable"),
      "app/models/card/mentions.rb": concern("Card::Mentions", "included { include Scanning }"),
      "app/models/card/golden.rb": concern("Card::Golden", "included { has_sparkle :gold }"),
      "app/models/concerns/eventable.rb": concern("Eventable"),
      "app/models/concerns/scanning.rb": "module Scanning; end\n",
    });
    const hover = (snippet) => server.hover("app/models/card.rb", snippet);
    expect(await hover("Card")).toContain(
      "then Closeable, Eventable, ::Eventable (in Eventable), Scanning (**by a hook** of Mentions), " +
        "Mentions and Golden — included, card.rb:2\n",
    );
    expect(await hover("Eventable")).toContain("concern `Card::Eventable`, card/eventable.rb:1");
    expect(await hover("Golden")).toContain("- whatever `has_sparkle` may add");
    expect(await hover("include")).toContain("`include` of 4 modules in `Card`");
  });

  test("only counts the mixins of its superclasses if it has many of its own", async () => {
    const names = Array.from({ length: 9 }, (_, index) => `M${index}`);
    const server = await startServer({
      "a.rb": `${[...names, "Early", "Late"].map((name) => `module ${name}; end\n`).join("")}
        class Base; prepend Early; include Late; end
        class Many < Base; include ${names.join(", ")}; end
        class Few < Base; include M0; end`,
    });
    expect(await server.hover("a.rb", "Many")).toContain("then `Base` — superclass, with 2 mixins, 1 prepended");
    expect(await server.hover("a.rb", "Few")).toContain("then `Base` — superclass, with `Early` **prepended**; `Late`");
  });

  test("says `ClassMethods` once for many", async () => {
    const names = ["A", "B", "C", "D"];
    const concern = (name) => `module ${name}; extend ActiveSupport::Concern; module ClassMethods; end; end\n`;
    const server = await startServer({ "a.rb": `${names.map(concern).join("")}class Page; include A, B, C, D; end` });
    expect(await server.hover("a.rb", "Page")).toContain(
      "then A, B, C and D (these 4 through `ClassMethods`) — extended",
    );
  });

  test("shortens long names in a crowd, and keeps them apart", async () => {
    const names = ["Acts::Tree", "Acts::List", "Menu::Helper", "Sudo::Helper"].map((name) => `Acme::${name}`);
    const modules = names.map((name) => `module ${name}; end\n`).join("");
    const server = await startServer({ "a.rb": `${modules}class Page\n  include ${names.join(", ")}\nend\n` });
    expect(await server.hover("a.rb", "Page")).toContain("...Tree, ...List, ...Menu::Helper and ...Sudo::Helper");
  });

  test("folds a gem's 80 mixins, and keeps the project's own in full", async () => {
    const server = await startServer({
      "user.rb": "require 'orm'\nmodule Mine; end\nclass User < Orm::Base\n  include Mine\n  include Orm::Extra\nend\n",
    });
    const mixins = Array.from({ length: 80 }, (_, index) => `module M${index}; end\ninclude M${index}\n`).join("");
    writeFiles(server.root, {
      "../gems/orm-1.2.0/lib/orm.rb": `module Orm\nmodule Extra; end\nclass Base\n${mixins}end\nend\n`,
    });
    await server.notify("workspace/didChangeConfiguration", {
      settings: { mixinLens: { gems: { enable: true }, libraryFolders: ["../gems/orm-1.2.0/lib"] } },
    });
    expect(await server.hover("user.rb", "User")).toContain(
      lines(
        "`User`, then `Orm::Extra` and `Mine` — included in 2 statements  ",
        "then `Orm::Base` — superclass, with 80 modules from orm",
      ),
    );
  });

  test("is plain text for a client without Markdown", async () => {
    const server = await startServer(HOOKED, {
      capabilities: { textDocument: { hover: { contentFormat: ["plaintext"] } } },
    });
    expect(await server.hover("order.rb", "class ‸Order")).toContain(
      "Instance side Timing — prepended, order.rb:6\n  then Order, then Billing",
    );
  });
});

describe("on a mixing call", () => {
  test.each(["‸include Billing", "include ‸Billing"])(
    "%s says what each side gains, and what stays behind",
    async (snippet) => {
      const server = await startServer(HOOKED);
      expect(await server.hover("order.rb", snippet)).toContain(
        lines(
          "**Adds** to `Order`",
          "",
          "- instance side: `save` and `bill`",
          "- class side: `rate`",
          "",
          "**Overrides** `Billing#save` over `Record`",
          "",
          "**Overridden by** `Timing#save`",
          "",
          "**Stays on the module** `version`: `include` does not pass on `self.` methods",
        ),
      );
    },
  );

  test("tells two arguments apart, and notes a repeat", async () => {
    const server = await startServer({
      ...HOOKED,
      "b.rb": "class Both\n  include Timing, Billing\nend\nclass Again < Order\n  include Billing # again\nend\n",
    });
    expect(await server.hover("b.rb", "Timing")).toContain("**Adds** to `Both`\n\n- instance side: `save`\n\n");
    expect(await server.hover("b.rb", "‸Billing # again")).toContain("**Adds nothing**: `Again` has `Billing` already");
  });

  test("follows a macro", async () => {
    const server = await startServer({
      "a.rb":
        "module Tree\n  def leaf? = true\nend\nclass Base\n  def self.acts_as_tree = include(Tree)\nend\nclass Page < Base\n  acts_as_tree # here\nend\n",
    });
    expect(await server.hover("a.rb", "acts_as_tree # here")).toContain(
      "**Adds** to `Page`\n\n- instance side: `leaf?`\n- modules: `Tree` (by `acts_as_tree`)",
    );
  });
});

describe("on a method", () => {
  test("a call gives the owner, the side and the route", async () => {
    const server = await startServer(HOOKED);
    expect(await server.hover("order.rb", "Order.‸rate")).toBe(
      lines(
        "`Billing::ClassMethods#rate` — instance method, billing.rb:6",
        "",
        "Reaches the class side of `Order`: extended by `Billing.included`, billing.rb:3",
      ),
    );
  });

  test("a definition gives what it overrides for each host, and what overrides it", async () => {
    const server = await startServer(HOOKED);
    const hover = await server.hover("billing.rb", "def ‸save");
    expect(hover).toContain("- `Record#save`, order.rb:2 — on the instance side of `Order`");
    expect(hover).toContain("- nothing: no later ancestor has `save` — on the instance side of `Invoice`");
    expect(hover).toContain("**Overridden by**\n\n- `Timing#save`, timing.rb:2");
  });

  test("`super` gives the next method", async () => {
    const server = await startServer(HOOKED);
    expect(await server.hover("timing.rb", "super")).toBe(
      "`super` in `Timing#save` goes to\n\n- `Billing#save`, billing.rb:9 — on the instance side of `Order`",
    );
  });

  test("`super` past a superclass that was not read is no certainty", async () => {
    const server = await startServer({ "a.rb": "class User < Gem1::Base\n  def initialize = super\nend\n" });
    expect(await server.hover("a.rb", "super")).toContain("`BasicObject#initialize`, unless `Gem1::Base` has it");
  });

  test("a failing call points to the method out of reach; an unknown one says nothing", async () => {
    const server = await startServer({
      ...HOOKED,
      "b.rb": "Order.version\nclass U < Missing; end\nU.where\nthing.each\n",
    });
    expect(await server.hover("b.rb", "version")).toBe(
      "There is no `version` on the class side of `Order`.\n\n**Out of reach from here**\n\n- `Billing.version`, billing.rb:8",
    );
    expect([await server.hover("b.rb", "where"), await server.hover("b.rb", "each")]).toEqual([undefined, undefined]);
  });
});

describe("on a variable or self", () => {
  test("`@x` has the methods that set it on this object, and its definition is there", async () => {
    const server = await startServer({
      "a.rb": `module Loading
  def load_card = @card = 1
end
class Cards
  include Loading
  attr_writer :card
  def show = p(@card, @board)
  def self.reset = @card = nil
end
class Other
  def load_card = @card = 2
end
`,
    });
    expect(await server.hover("a.rb", "p(‸@card")).toMatch(
      /\*\*Set by\*\*\n\n- `Loading#load_card`, a.rb:2\n- `Cards#card=`, a.rb:6$/,
    );
    const places = await server.request("textDocument/definition", server.at("a.rb", "p(‸@card"));
    expect(places.map(server.place)).toEqual(["a.rb:2", "a.rb:6"]);
    expect(await server.hover("a.rb", "@board")).toContain("No assignment that was read sets it");
  });

  test("`@@x` has its owner and all who share it", async () => {
    const server = await startServer(HOOKED);
    const hover = await server.hover("billing.rb", "@@bills");
    expect(hover).toContain("`@@bills` — class variable owned by `Billing`");
    expect(hover).toContain("`Invoice`, `Order` and `RushOrder`");
  });

  test.each([
    ["class A\n  ‸@x = 1\nend", "`@x` belongs to the class `A` itself"],
    ["class A\n  def m = ‸@x\nend", "`@x` belongs to an instance of `A`"],
    ["class A\n  class << self\n    ‸@x = 1\n  end\nend", "`@x` belongs to the singleton class of `A`"],
    ["module M\n  def self.included(base) = ‸self\nend\nclass A; include M; end", "`self` is the module `M` itself"],
    ["module M\n  def m = ‸self\nend\nclass A; extend M; end", "`self` is the class `A` itself"],
    [
      "module M\n  extend ActiveSupport::Concern\n  included do\n    ‸@x = 1\n  end\nend\nclass A; include M; end",
      "`@x` belongs to the class `A` itself",
    ],
    ["p ‸self", "`self` is `main`, the top-level object"],
  ])("%j", async (marked, expected) => {
    const server = await startServer({ "a.rb": marked.replace("‸", "") });
    expect(await server.hover("a.rb", marked)).toContain(expected);
  });
});
