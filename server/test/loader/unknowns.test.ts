import { describe, expect, it } from "vitest";
import { ancestorsOf, chainGapsOf } from "../../src/graph/ancestors";
import { lookupMethod } from "../../src/graph/method-lookup";
import { engineFor } from "../support/project";

/** "found", "absent", or the reasons why `A#name` or `A.name` is unknown. */
function lookup(fixture, label) {
  const [, owner, side, name] = /^(.+)([.#])(.+)$/.exec(label);
  const namespace = engineFor(fixture).program.graph.namespaceNamed(owner);
  const result = lookupMethod(side === "." ? namespace.singleton : namespace, name);
  return result.kind === "unknown" ? [...new Set(result.gaps.map(({ reason }) => reason))].join() : result.kind;
}

function chain(fixture, name, side = "instance") {
  const namespace = engineFor(fixture).program.graph.namespaceNamed(name);
  return ancestorsOf(side === "instance" ? namespace : namespace.singleton)
    .filter(({ origin }) => origin !== "core")
    .map(({ label }) => label);
}

describe("what the loader cannot follow is unknown, never absent", () => {
  it.each([
    ["class A; end", "A#x", "absent"],
    ["class A; class_eval '', __FILE__, __LINE__ + 1; end", "A#x", "absent"],
    ["class A; class B < DelegateClass(Array); end; end", "A#x", "absent"],
    ["class A < Missing; end", "A#x", "unresolved"],
    ["class A; include Missing; end", "A.x", "unresolved"],
    ["class A < Missing[1]; end", "A.x", "computed-ancestor"],
    ["class A; include Object.const_get(gets); end", "A#x", "computed-ancestor"],
    ["class A; def method_missing(*) = 1; end", "A#x", "method-missing"],
    ["class A; def method_missing(*) = 1; end", "A.x", "absent"],
    ['class A; define_method("#{gets}_at") {}; end', "A#made_at", "computed-method"],
    ['class A; define_method("#{gets}_at") {}; end', "A#other", "absent"],
    ['class A; class_eval "def #{gets}?; end"; end', "A#x?", "computed-method"],
    ["class A; class_eval File.read('a'); end", "A#x", "eval"],
    ['class A; class_eval "#{gets}"; end', "A#x", "eval"],
    ["class B; def scope; end; end\nclass A; scope :active; end", "A.active", "macro"],
    ["class B; def has_many; end; end\nclass A; has_many :items; end", "A#item_ids", "macro"],
    ["class B; def scope; end; end\nclass A; scope :active; end", "A.other", "absent"],
    ["class A; acts_as_list; end", "A#x", "unknown-call"],
    ["require 'date'\nclass Date; end", "Date#x", "reopened"],
    ["module M; def x; end; end\nclass A; include M if defined?(Rails); end", "A#x", "conditional-ancestor"],
    ["class A\n  def x(\nend", "A.y", "unparsed"],
    ["class A; def self.go = go; go; end", "A#x", "limit"],
    ["class A; end\nmodule A; end", "A#x", "conflict"],
  ])("%j: %s is %s", (source, label, expected) => {
    expect(lookup({ "main.rb": source }, label)).toBe(expected);
  });

  it("takes a file that is named after a class of the standard library to add to it, if a library was not read", () => {
    const patch = { "lib/core_ext/date_time.rb": "class DateTime; def noon; end; end" };
    expect(lookup({ ...patch, "lib/shop.rb": "require 'rails'" }, "DateTime#england")).toBe("reopened");
    expect(lookup(patch, "DateTime#england")).toBe("absent");
    const nested = {
      "lib/core_ext/uri.rb": "require 'uri'\nmodule URI; end",
      "lib/json.rb": "class URI::Generic; end",
    };
    expect(lookup(nested, "URI::Generic#path")).toBe("reopened");
  });

  it("takes a library that requires a part of itself in C to have more methods", () => {
    expect(
      lookup({ "lib/fast.rb": "require 'fast/fast'\nmodule Fast; class Parser; end; end" }, "Fast::Parser.x"),
    ).toBe("native");
  });

  it("does not take a class that is prepended to an unknown object for a mixin", () => {
    expect(engineFor("class A; gets.split.prepend(self); end").program.graph.trace.refusals.all).toEqual([]);
  });

  it("applies a mixin under an undecided condition, and says that the chain is not certain", () => {
    const namespace = engineFor("module M; end\nclass A; include M if rand > 0.5; end").program.graph.namespaceNamed(
      "A",
    );
    expect(namespace.segment.map(({ label }) => label)).toEqual(["A", "M"]);
    expect(chainGapsOf(namespace).map(({ reason }) => reason)).toEqual(["conditional-ancestor"]);
  });
});

describe("load order", () => {
  it("runs a constant's file when it is first needed, and takes a folder for a module", () => {
    expect(
      chain(
        `
      #- app/models/account.rb
      class Account < Base; include Admin::Audit; end
      #- app/models/admin/audit.rb
      module Admin::Audit; def self.included(base) = base.include(Log); end
      #- app/models/base.rb
      class Base; end
      #- app/models/log.rb
      module Log; end
    `,
        "Account",
      ),
    ).toEqual(["Account", "Log", "Admin::Audit", "Base"]);
  });

  it("runs a definition before a reopening that comes first by path", () => {
    expect(
      chain(
        `
      #- a_patch.rb
      module Late; end
      class Order; include Late; end
      #- order.rb
      module Early; end
      class Base; end
      class Order < Base; include Early; end
    `,
        "Order",
      ),
    ).toEqual(["Order", "Late", "Early", "Base"]);
  });

  it("keeps to the order of requires where a module has a class of its own name", () => {
    expect(
      chain(
        `
      #- lib/lint.rb
      module Lint; module Util; end; end
      require "lint/cop/util"
      require "lint/cop/cop"
      #- lib/lint/cop/cop.rb
      module Lint; module Cop; class Cop; include Util; end; end; end
      #- lib/lint/cop/util.rb
      module Lint; module Cop; module Util; end; end; end
    `,
        "Lint::Cop::Cop",
      ),
    ).toEqual(["Lint::Cop::Cop", "Lint::Cop::Util"]);
  });

  it("calls a macro again once a later file has supplied it", () => {
    expect(
      chain(
        `
      #- lib/a.rb
      class Base; end
      class A < Base; acts_as_lot; end
      #- lib/z.rb
      module Lot; def acts_as_lot = include(Lot); end
      Base.extend(Lot)
    `,
        "A",
      ),
    ).toEqual(["A", "Lot", "Base"]);
  });

  it("applies what a block of unknown self does to a named class", () => {
    expect(chain("module M; end\nclass A; end\nRails.application.config.to_prepare { A.prepend(M) }", "A")).toEqual([
      "M",
      "A",
    ]);
  });

  it("runs load hooks before and after their base has loaded, and on a stand-in for Rails", () => {
    const fixture = `
      module Before; end
      module After; end
      module Model; end
      ActiveSupport.on_load(:shop) { include Before }
      class Shop; ActiveSupport.run_load_hooks(:shop, self); end
      ActiveSupport.on_load(:shop, yield: true) { |base| base.include After }
      ActiveSupport.on_load(:active_record) { include Model }
      class User < ActiveRecord::Base; end
    `;
    expect(chain(fixture, "Shop")).toEqual(["Shop", "After", "Before"]);
    expect(chain(fixture, "User")).toEqual([
      "User",
      "User::GeneratedAssociationMethods",
      "User::GeneratedAttributeMethods",
      "ActiveRecord::Base",
      "Model",
    ]);
  });

  it("models concerning and Singleton", () => {
    const fixture = "class A\n  include Singleton\n  concerning(:Billing) { class_methods { def x; end } }\nend";
    expect(chain(fixture, "A")).toEqual(["A", "A::Billing", "Singleton"]);
    expect(chain(fixture, "A", "singleton")).toEqual([
      "#<Class:A>",
      "A::Billing::ClassMethods",
      "Singleton::SingletonClassMethods",
    ]);
  });

  it("keeps what one test includes at its top level out of the application's chains", () => {
    const files = { "lib/a.rb": "module M; end\nclass A; end\n", "spec/a_spec.rb": "include M\n" };
    expect(chain(files, "A")).toEqual(["A"]);
    expect(chain({ ...files, "config/boot.rb": "include M\n" }, "A")).toEqual(["A", "M"]);
  });

  it("runs a test's macros, but not the calls outside its classes", () => {
    const { graph } = engineFor(`
      #- lib/framework.rb
      def describe(&block) = Class.new(&block)
      module Lot; def acts_as_lot = include(Lot); end
      #- spec/a_spec.rb
      class Dummy; extend Lot; acts_as_lot; end
      describe { include Lot }
    `).program;
    expect(graph.namespaceNamed("Lot").hosts.map(({ host }) => host.label)).toEqual(["#<Class:Dummy>", "Dummy"]);
  });

  it("requires a folder through Dir, where that stands", () => {
    expect(
      chain(
        `
      #- lib/shop.rb
      class Shop; end
      Dir[File.expand_path("shop/*.rb", __dir__)].sort.each { |path| require path }
      module Last; end
      Shop.include Last
      #- lib/shop/first.rb
      module First; end
      Shop.include First
    `,
        "Shop",
      ),
    ).toEqual(["Shop", "Last", "First"]);
  });

  it("gives each script a class of its own where they reuse a name", () => {
    const { graph } = engineFor(`
      #- lib/mixins.rb
      module M; end
      module N; end
      #- test/a_test.rb
      class Dummy; include M; end
      #- test/b_test.rb
      class Dummy; include N; end
    `).program;
    expect(
      graph.namespaces.filter(({ name }) => name === "Dummy").map(({ segment }) => segment.map(({ label }) => label)),
    ).toEqual([
      ["Dummy", "M"],
      ["Dummy", "N"],
    ]);
  });
});

describe("limits", () => {
  it("survives cycles of mixins, superclasses, aliases and Concerns", () => {
    const engine = engineFor(`
      module P; include Q; def self.included(base) = base.include(Q); end
      module Q; include P; def self.included(base) = base.include(P); end
      class R < S; include P; end
      class S < R; end
      T = U
      U = T
      class V < T; end
      module W; extend ActiveSupport::Concern; end
      module X; extend ActiveSupport::Concern; include W; end
      module W; include X; end
      class Y; include W; end
    `);
    for (const name of ["R", "S", "V", "Y"])
      expect(ancestorsOf(engine.program.graph.namespaceNamed(name)).at(-1).label).toBe("BasicObject");
    expect(engine.notices()).toEqual([]);
  });

  it("gives up on a file that takes too many steps, names the limit, and goes on with the next", () => {
    const engine = engineFor({
      "a.rb": `class A\n  def self.spin = 200.times { 200.times { 1 + 1 } }\n${"  spin\n".repeat(100)}end\n`,
      "b.rb": "class B; end\n",
    });
    expect(engine.program.graph.namespaceNamed("B")).toBeDefined();
    expect(engine.notices()).toEqual([
      { path: "/project/a.rb", message: expect.stringContaining("limit of 2000000 replay steps") },
    ]);
  });

  it("follows a chain of superclasses that is too long to load on demand", () => {
    const files = Object.fromEntries(
      Array.from({ length: 400 }, (_, n) => [
        `lib/c${1000 + n}.rb`,
        `class C${1000 + n}${n < 399 ? ` < C${1001 + n}` : ""}; end\n`,
      ]),
    );
    expect(chain(files, "C1000")).toHaveLength(400);
  });

  it.each(["include Depot", "Object.include(Depot)", "class Object; include Depot; end"])(
    "keeps a tool's `%s` out of the chains",
    (statement) => {
      const files = (path) => ({ "lib/depot.rb": "module Depot; end\nclass A; end\n", [path]: statement });
      expect([chain(files("bin/console.rb"), "A"), chain(files("lib/shortcuts.rb"), "A")]).toEqual([
        ["A"],
        ["A", "Depot"],
      ]);
    },
  );

  it.each([
    ["parser", "GetText"],
    ["get_text", "Shop::GetText"],
  ])("beside a missing library of its name, takes a constant in %s.rb for %s", (name, mixin) => {
    const files = {
      "lib/shop.rb": "require 'gettext'\nmodule Shop\n  class Order; include GetText; end\nend\n",
      [`lib/shop/${name}.rb`]: "module Shop; module GetText; end; end\n",
    };
    expect(chain(files, "Shop::Order")).toEqual(["Shop::Order", mixin]);
  });
});
