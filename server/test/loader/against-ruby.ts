import { expect } from "vitest";
import { ancestorsOf } from "../../src/graph/ancestors";
import { findEntry, findMethod } from "../../src/graph/method-lookup";
import { engineFor, splitFiles } from "../support/project";
import { runRuby } from "../support/ruby";

function reflection(names, methods) {
  return `
    label = ->(mod) { mod.inspect.gsub(/:0x\\h+/, "") }
    core = ->(mod) { [Object, Kernel, BasicObject, Module, Class, Struct, Data, Enumerable, Comparable].any? { |each| [each, each.singleton_class].include?(mod) } }
    puts JSON.generate([${names}].flat_map { |mod| [mod, mod.singleton_class] }.map { |mod| {
      chain: mod.ancestors.reject(&core).map(&label).grep_v(/^(JSON|PP|JS)::/),
      methods: %i[${methods.join(" ")}].map do |name|
        visibility = %w[public protected private].find { |each| mod.send("#{each}_method_defined?", name) }
        "#{visibility} in #{label.(mod.instance_method(name).owner)}" if visibility
      end,
    } })`;
}

/** Checks both chains of some classes and modules, and the owner and visibility of some methods on each side, against real Ruby. */
export async function checkAgainstRuby(fixture, names, methods = []) {
  const files = splitFiles(fixture);
  const { output, error } = await runRuby({ ...files, "main.rb": files["main.rb"] + reflection(names, methods) });
  expect(error, files["main.rb"]).toBeUndefined();
  const { graph } = engineFor(files).program;
  const ours = names
    .map((name) => graph.namespaceNamed(name))
    .flatMap((namespace) => [namespace, namespace.singleton])
    .map((namespace) => ({
      chain: ancestorsOf(namespace)
        .filter(({ origin }) => origin !== "core")
        .map(({ label }) => label),
      methods: methods.map((name) =>
        findMethod(namespace, name)
          ? `${findEntry(namespace, name).visibility} in ${findMethod(namespace, name).owner.label}`
          : null,
      ),
    }));
  expect(ours, files["main.rb"]).toEqual(JSON.parse(output));
}
