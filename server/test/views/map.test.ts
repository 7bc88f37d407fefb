import { expect, test } from "vitest";
import { chartOf } from "../../src/views/map/chart";
import { plainPhrase } from "../../src/views/plain-text";
import { edgeLabel, mixinMap } from "../../src/views/map/mixin-map";
import { engineFor } from "../support/project";

const mapOf = (name, source) => {
  const { graph } = engineFor(source).program;
  return mixinMap(graph.namespaceNamed(name), graph);
};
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

function chartFor(name, source = SHOP) {
  const { program } = engineFor(source);
  return chartOf(program, program.graph.namespaceNamed(name));
}

const boxText = ({ name, cause }) => (cause.length > 0 ? `${name} (${plainPhrase(cause)})` : name);
const groupsText = (groups) => groups.map(({ verb, boxes }) => `${verb} ${boxes.map(boxText).join(", ")}`);

test("the editor's map has a level for each class, with its mixins by verb in lookup order", () => {
  expect(chartFor("Order").levels.map(({ box, groups }) => [box.kind, box.name, ...groupsText(groups)])).toEqual([
    [
      "class",
      "Order",
      "prepend Timing (by a hook of Tagging), Shared (in Timing)",
      "include Tagging, Billing, Shared (in Billing)",
      "extend Comparable, Billing::ClassMethods",
    ],
    ["unresolved", "Orm::Base"],
  ]);
});

test("being a concern is a badge, and a hook is marked even if it defines nothing or never ran", () => {
  const source = "module Idle\n  extend ActiveSupport::Concern\n  included { puts 1 }\nend\n";
  expect(chartFor("Idle", source).levels).toMatchObject([
    { box: { isConcern: true, hooks: ["included do"] }, groups: [] },
  ]);
});

test("a box has what its module adds, and its collisions", () => {
  const source = "module A\n  def x = 1\n  def y = 1\nend\nmodule B\n  def x = 2\nend\nclass C\n  include B, A\nend\n";
  const { boxes } = chartFor("C", source).levels[0].groups[0];
  expect(
    boxes.map(({ rows, collisions }) => [rows.map(({ label }) => label), collisions.map((each) => plainPhrase(each))]),
  ).toEqual([
    [["#x"], ["#x: overrides A#x"]],
    [["#x", "#y"], ["#x: overridden by B#x"]],
  ]);
});

test("the editor's map of a module has its hosts", () => {
  expect(groupsText(chartFor("Shared").hosts)).toEqual(["include Billing, Timing"]);
});
