import { expect, it } from "vitest";
import { dependOn } from "../../src/dependencies";
import { Facts } from "../../src/semantics/facts";

/** Some inputs, each its own key, and the facts about them. `runs` has the name of each query that has run. */
function store(inputs) {
  const runs = [];
  const facts = new Facts(undefined);
  const query = (name, work) => (_, key) => (runs.push(name), work(key));
  return {
    query,
    read: (key) => (dependOn(key), inputs[key]),
    ask: (asked, key) => facts.recall(asked, key),
    change(changes) {
      Object.assign(inputs, changes);
      facts.advance(Object.keys(changes));
      runs.length = 0;
    },
    runs,
  };
}

it("runs a query again only if something that it read has changed", () => {
  const { query, read, ask, change, runs } = store({ a: 1, b: 2 });
  const double = query("double", (key) => read(key) * 2);
  expect([ask(double, "a"), ask(double, "b")]).toEqual([2, 4]);
  change({ b: 5 });
  expect([ask(double, "a"), ask(double, "b")]).toEqual([2, 10]);
  expect(runs).toEqual(["double"]);
});

it("ends a change at a fact whose value is the same", () => {
  const { query, read, ask, change, runs } = store({ a: 1 });
  const parity = query("parity", () => [read("a") % 2]);
  const label = query("label", () => (ask(parity)[0] ? "odd" : "even"));
  ask(label);
  change({ a: 3 });
  expect([ask(label), runs]).toEqual(["odd", ["parity"]]);
  change({ a: 4 });
  expect([ask(label), runs]).toEqual(["even", ["parity", "label"]]);
});

it("takes a list that has changed in place for another value", () => {
  const list = [1];
  const { query, read, ask, change } = store({ list });
  const items = query("items", () => read("list"));
  const count = query("count", () => ask(items).length);
  ask(count);
  list.push(2);
  change({ list });
  expect(ask(count)).toBe(2);
});

it("leaves alone a fact that only the other branch needed", () => {
  const { query, read, ask, change, runs } = store({ has: true, a: 1 });
  const inner = query("inner", () => read("a"));
  const outer = query("outer", () => (read("has") ? ask(inner) : 0));
  ask(outer);
  change({ has: false, a: 2 });
  expect([ask(outer), runs]).toEqual([0, ["outer"]]);
});

it.each([3, 500])("sees a change to one of %i reads, however many edits have come since", (count) => {
  const keys = Array.from({ length: count }, (_, index) => `key${index}`);
  const { query, read, ask, change, runs } = store(Object.fromEntries(keys.map((key) => [key, 0])));
  const sum = query("sum", () => keys.reduce((total, key) => total + read(key), 0));
  ask(sum);
  for (const edits of [1, 2, 63, 64, 65, 200]) {
    change({ key2: edits });
    for (let edit = 1; edit < edits; edit++) change({ other: edit });
    expect(ask(sum)).toBe(edits);
    change({ other: 0 });
    expect([ask(sum), runs]).toEqual([edits, []]);
  }
});

it("asks again after a query has thrown", () => {
  const { query, read, ask, change } = store({ a: 0 });
  const inner = query("inner", () => read("a") || JSON.parse("?"));
  const outer = query("outer", () => {
    try {
      return ask(inner);
    } catch {
      return "failed";
    }
  });
  expect(ask(outer)).toBe("failed");
  change({ a: 1 });
  expect(ask(outer)).toBe(1);
});
