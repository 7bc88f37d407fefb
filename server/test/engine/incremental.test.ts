import { expect, it } from "vitest";
import { engineFor, ROOT, setFile } from "../support/project";
import { seeded } from "../support/random";
import { mutate, PROGRAMS, results } from "./edits";

const SEEDS = Number(process.env.RANDOM_SEEDS ?? 60);

/** A program as one file, or with each top-level statement in a file of its own. */
function piecesOf(program, random) {
  return random.chance(0.5) ? [program] : program.split(/\n\n(?=\S)/).map((piece) => `${piece}\n`);
}

it("gives the results of a cold start after any edits, creations, renames and deletions", { timeout: 600_000 }, () => {
  let kept = 0;
  let found = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = seeded(seed);
    const files = {};
    const engine = engineFor({});
    const write = (path, text) => setFile(engine, path, (files[path] = text));
    const create = (text) => write(`${random.pick(["", "lib/", "app/", "test/"])}f${random.below(1000)}.rb`, text);
    for (let step = 0; step < 30; step++) {
      const before = engine.program.graph;
      const path = random.pick(Object.keys(files));
      const text = files[path];
      if (!path || random.chance(0.1)) {
        piecesOf(random.pick(PROGRAMS), random).forEach(create);
      } else if (random.chance(0.15)) {
        delete files[path];
        engine.removeFile(`${ROOT}/${path}`);
        if (random.chance(0.6)) create(text);
      } else {
        write(path, mutate(text, random, random.chance(0.2)));
      }
      const actual = results(engine);
      expect(actual, `seed ${seed}, step ${step}: ${JSON.stringify(files)}`).toEqual(results(engineFor(Object.fromEntries(Object.entries(files).reverse()))));
      kept += Number(engine.program.graph === before);
      found += actual.findings.length;
    }
  }
  // Otherwise the test would have compared fresh graphs, or empty results, with each other.
  expect(Math.min(kept, found)).toBeGreaterThan(SEEDS);
});

it("keeps the graph for an edit inside an ordinary method, and still updates the findings", () => {
  const order = (body) => `class Order\n  include Billing\n  def total\n    ${body}\n  end\nend\n`;
  const engine = engineFor({ "billing.rb": "module Billing\n  def self.rate = 3\nend\n", "order.rb": order("Billing.rate") });
  const { graph } = engine.program;
  expect(results(engine).findings).toEqual([]);
  setFile(engine, "order.rb", order("self.class.rate"));
  expect(engine.program.graph).toBe(graph);
  expect(results(engine).findings.map(({ severity }) => severity)).toEqual(["hint", "error"]);
});

it("rebuilds the graph for an edit inside a method that ran while loading", () => {
  const program = (name) => `module A; end\nmodule B; end\nclass C\n  def self.choice = ${name}\n  include choice\nend\n`;
  const engine = engineFor({ "main.rb": program("A") });
  expect(engine.program.graph.namespaceNamed("C").segment[1].name).toBe("A");
  setFile(engine, "main.rb", program("B"));
  expect(engine.program.graph.namespaceNamed("C").segment[1].name).toBe("B");
});
