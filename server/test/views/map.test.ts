import { describe, expect, test } from "vitest";
import { layOut } from "../../src/views/map/layout";
import { edgeLabel, mixinMap } from "../../src/views/map/mixin-map";
import { engineFor } from "../support/project";

const mapOf = (name, source) => mixinMap(engineFor(source).program.graph.namespaceNamed(name));
const edgesOf = (map) => map.edges.map((edge) => `${edge.from.label} -${edgeLabel(edge)}-> ${edge.to.label}`);

const SHOP = `
  module Shared; end
  module Billing
    include Shared
    def self.included(base) = base.extend(ClassMethods)
    module ClassMethods; end
  end
  module Tagging
    extend ActiveSupport::Concern
    included { prepend Timing }
  end
  module Timing
    include Shared
  end
  class Order < Orm::Base
    include Billing
    include Billing
    include Tagging
    class << self
      include Comparable
    end
  end
`;

test("a class's map has each mixing once, in lookup order, with what caused it", () => {
  const map = mapOf("Order", SHOP);
  expect(edgesOf(map).filter((edge) => edge.startsWith("Order"))).toEqual([
    "Order -prepend by the included block of Tagging-> Timing",
    "Order -include-> Tagging",
    "Order -include-> Billing",
    "Order -extend-> Comparable",
    "Order -extend by Billing.included-> Billing::ClassMethods",
    "Order -superclass-> Orm::Base",
  ]);
  expect(edgesOf(map)).toContain("Billing -include-> Shared");
  expect(
    Object.fromEntries(map.boxes.filter(({ hooks }) => hooks.length > 0).map(({ label, hooks }) => [label, hooks])),
  ).toEqual({ Billing: ["self.included"], Tagging: ["included do"] });
  expect(map.gaps).toEqual(["Orm::Base is not defined in any file that was read, main.rb:14"]);
});

test("a module's map has its hosts, and what its hook gives them", () => {
  expect(edgesOf(mapOf("Billing", SHOP))).toEqual([
    "Billing -include-> Shared",
    "Billing -extend on its hosts-> Billing::ClassMethods",
    "Order -include-> Billing",
  ]);
});

test("hosts past the twentieth are counted", () => {
  const hosts = Array.from({ length: 25 }, (_, index) => `class H${index}; include M; end`).join("\n");
  const edges = edgesOf(mapOf("M", `module M; end\n${hosts}`));
  expect([edges.length, edges.at(-1)]).toEqual([21, "5 more hosts -include-> M"]);
});

describe.each([
  ["a small class", "A", "module M; end\nclass A\n  include M\nend"],
  ["a wide class", "Order", SHOP.replaceAll("Timing", "TimingOfEveryKindThatThereIs")],
  ["a module with hosts", "Shared", SHOP],
  [
    "modules that extend themselves and each other",
    "A",
    "module A; extend self; end\nmodule B; extend A; end\nA.extend B",
  ],
])("the layout of %s", (_, name, source) => {
  const map = mapOf(name, source);
  const { boxes, edges, width, height } = layOut(map);

  test("draws every edge, and every box within bounds", () => {
    expect(new Set(edges.map(({ edge }) => edge))).toEqual(new Set(map.edges));
    expect(new Set(boxes.map(({ box }) => box))).toEqual(new Set(map.boxes));
    expect(
      boxes.filter((box) => box.x < 0 || box.y < 0 || box.x + box.width > width || box.y + box.height > height),
    ).toEqual([]);
  });

  test("has no box on another", () => {
    const overlap = (a, b) =>
      a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
  });
});
