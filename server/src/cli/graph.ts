import { Option } from "commander";
import type { CommandDefinition } from "./command";
import type { ProjectFlags } from "./open-project";
import { plain, print, printError } from "./terminal";

interface Flags extends ProjectFlags {
  readonly format: "mermaid" | "dot";
}

async function run(name: string, flags: Flags): Promise<void> {
  const { withProject } = await import("./open-project");
  const { requireNamespace } = await import("./require-namespace");
  const { mixinMap } = await import("../views/map/mixin-map");
  const render =
    flags.format === "dot"
      ? (await import("../views/map/dot")).toDot
      : (await import("../views/map/mermaid")).toMermaid;
  await withProject([], flags, ({ engine }) => {
    const map = mixinMap(requireNamespace(engine.program.graph, name), engine.program.graph);
    print(render(map));
    for (const gap of map.gaps) printError(`mixin-lens: the map may be incomplete: ${plain(gap)}\n`);
  });
}

export const graph: CommandDefinition = (program) => {
  program
    .command("graph")
    .description("print the mixin map of a class or module: its superclasses, mixins, hooks and hosts")
    .argument("<name>", "a full name, such as Billing::Invoice")
    .addOption(
      new Option("--format <format>", "the language of the picture").choices(["mermaid", "dot"]).default("mermaid"),
    )
    .option("--no-gems", "read nothing outside the project")
    .option("--no-cache", "neither read nor write the cache")
    .action(run);
};
