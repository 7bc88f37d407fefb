import { expect, it } from "vitest";
import { ancestorsOf } from "../../src/graph/ancestors";
import { findMethod } from "../../src/graph/method-lookup";
import { engineFor } from "../support/project";
import { runRuby } from "../support/ruby";
import { METHODS, randomProgram } from "./random-program";

const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 1000);

function reflection(names) {
  return `label = ->(mod) { mod.inspect.gsub(/:0x\\h+/, "") }
    puts JSON.generate([${names}].flat_map { |mod| [mod, mod.singleton_class] }.map { |mod| {
      chain: mod.ancestors.take_while { |each| ![Object.ancestors.first, Object.singleton_class, Module].include?(each) }.map(&label),
      owners: %i[${METHODS.join(" ")}].map { |name| label.(mod.instance_method(name).owner) if mod.method_defined?(name) },
    } })`;
}

function replay(text, names) {
  const { graph } = engineFor({ "main.rb": text }).program;
  return names.map((name) => graph.namespaceNamed(name)).flatMap((namespace) => [namespace, namespace.singleton]).map((namespace) => ({
    chain: ancestorsOf(namespace).filter(({ origin }) => origin !== "core").map(({ label }) => label),
    owners: METHODS.map((name) => findMethod(namespace, name)?.owner.label ?? null),
  }));
}

it(`agrees with Ruby on both chains and on every method's owner, in ${PROGRAMS} random programs`, { timeout: 900_000 }, async () => {
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const { text, names } = randomProgram(seed);
    const { output, error } = await runRuby({ "main.rb": text + reflection(names) });
    expect(error, `seed ${seed}:\n${text}`).toBeUndefined();
    expect(replay(text, names), `seed ${seed}:\n${text}`).toEqual(JSON.parse(output));
  }
});
