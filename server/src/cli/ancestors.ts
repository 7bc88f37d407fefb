import { Option } from "commander";
import type { Namespace } from "../graph/namespace";
import { type CommandDefinition, UsageError } from "./command";
import type { ProjectFlags } from "./open-project";
import { print } from "./terminal";

interface Flags extends ProjectFlags {
  readonly all?: boolean;
  readonly libraries?: boolean;
  readonly format: "text" | "json";
}

function isUntouchedCore({ origin, declarations, mixins, singletonIfAny }: Namespace): boolean {
  return (
    origin === "core" &&
    declarations.length === 0 &&
    [...mixins, ...(singletonIfAny?.mixins ?? [])].every(({ site }) => !site)
  );
}

async function run(name: string | undefined, flags: Flags): Promise<void> {
  if ((name === undefined) === !flags.all) throw new UsageError("give either the name of a class or module, or --all");
  const { withProject } = await import("./open-project");
  const { ancestorsAsJson } = await import("./ancestors-json");
  const { ancestorsAsText } = await import("./ancestors-text");
  const { requireNamespace } = await import("./require-namespace");
  const { namedNamespaces } = await import("../views/namespace-names");
  await withProject([], flags, ({ engine }) => {
    const { graph } = engine.program;
    const chosen =
      name === undefined ? namedNamespaces(graph) : new Map([[name.replace(/^::/, ""), requireNamespace(graph, name)]]);
    if (flags.format === "json") return print(ancestorsAsJson(chosen));
    const listed = [...chosen.values()].filter((namespace) => !flags.all || !isUntouchedCore(namespace));
    print(listed.map((namespace) => ancestorsAsText(namespace, flags.libraries ?? false)).join("\n"));
  });
}

export const ancestors: CommandDefinition = (program) => {
  program
    .command("ancestors")
    .description("print the ancestors of a class or module, on both sides, with how each got there")
    .argument("[name]", "a full name, such as Billing::Invoice")
    .option("--all", "print every class and module")
    .option("--libraries", "give each library entry a line, and its file's whole path")
    .addOption(new Option("--format <format>", "how to print them").choices(["text", "json"]).default("text"))
    .option("--no-gems", "read nothing outside the project")
    .option("--no-cache", "neither read nor write the cache")
    .action(run);
};
