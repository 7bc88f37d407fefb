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
        "**Instance side**",
        "",
        "- `Timing` — prepended, order.rb:6",
        "- `Order`",
        "- `Billing` — included, order.rb:5",
        "- `Record` — superclass",
        "- `Object`, `Kernel`, `BasicObject` — from Ruby",
        "",
        "**Class side**",
        "",
        "- `#<Class:Order>` — its own singleton class",
        "- `Billing::ClassMethods` — extended by `Billing.included`, billing.rb:3",
        "- `#<Class:Record>` — singleton class of a superclass",
        "- `#<Class:Object>` … `BasicObject` — 7 ancestors from Ruby",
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
      lines(
        "**Hosts** (and 1 descendant of theirs)",
        "",
        "- `Invoice` — includes it, order.rb:14",
        "- `Order` — includes it, order.rb:5",
      ),
    );
  });

  test("says where a chain is incomplete, and why", async () => {
    const server = await startServer({ "a.rb": "class User < Gem1::Base\n  include pick_one\nend\n" });
    const hover = await server.hover("a.rb", "User");
    expect(hover).toContain("- `Gem1::Base` is not defined in any file that was read, a.rb:1");
    expect(hover).toContain("- the argument of `include` is computed at run time, a.rb:2");
    expect(hover).toContain("- `Gem1::Base` — superclass (not found)");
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
        "- `User`",
        "- `Orm::Extra` — included, user.rb:5",
        "- `Mine` — included, user.rb:4",
        "- `Orm::Base` — superclass",
        "- `Orm::Base::M79` … `Orm::Base::M0` — 80 ancestors from orm",
        "- `Object`, `Kernel`, `BasicObject` — from Ruby",
      ),
    );
  });

  test("is plain text for a client without Markdown", async () => {
    const server = await startServer(HOOKED, {
      capabilities: { textDocument: { hover: { contentFormat: ["plaintext"] } } },
    });
    expect(await server.hover("order.rb", "class ‸Order")).toContain(
      "Instance side\n  Timing — prepended, order.rb:6\n",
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
          "**Adds to the instance side**",
          "",
          "- `Billing`: `save` and `bill`",
          "",
          "**Adds to the class side**",
          "",
          "- `Billing::ClassMethods` (by `Billing.included`): `rate`",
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
    expect(await server.hover("b.rb", "Timing")).toContain("**Adds to the class side** nothing");
    expect(await server.hover("b.rb", "‸Billing # again")).toContain(
      "**Adds to the instance side** nothing: `Again` has `Billing` already",
    );
  });

  test("follows a macro", async () => {
    const server = await startServer({
      "a.rb":
        "module Tree\n  def leaf? = true\nend\nclass Base\n  def self.acts_as_tree = include(Tree)\nend\nclass Page < Base\n  acts_as_tree # here\nend\n",
    });
    expect(await server.hover("a.rb", "acts_as_tree # here")).toContain(
      "**Adds to the instance side**\n\n- `Tree` (by `acts_as_tree`): `leaf?`",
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
