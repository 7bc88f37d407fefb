import { Option } from "commander";
import { type CommandDefinition, UsageError } from "./command";
import type { ProjectFlags } from "./open-project";
import { print } from "./terminal";

export interface MembersFlags extends ProjectFlags {
  readonly all?: boolean;
  readonly libraries?: boolean;
  readonly format: "text" | "json";
}

async function run(name: string | undefined, flags: MembersFlags): Promise<void> {
  if ((name === undefined) === !flags.all)
    throw new UsageError("give either the name of a class, a module or a method, or --all");
  const { withProject } = await import("./open-project");
  const { membersAnswer } = await import("./members-answer");
  await withProject([], flags, ({ engine }) => print(membersAnswer(engine.program, name, flags)));
}

export const members: CommandDefinition = (program) => {
  program
    .command("members")
    .description("print the methods of a class or module by mixin, and its callbacks in run order")
    .argument("[name]", "a full name such as Billing::Invoice, or one method: 'Invoice#total', Invoice.overdue")
    .option("--all", "print every class and module of the project")
    .option("--libraries", "also list the methods of gems and of Ruby itself")
    .addOption(new Option("--format <format>", "how to print them").choices(["text", "json"]).default("text"))
    .option("--no-gems", "read nothing outside the project")
    .option("--no-cache", "neither read nor write the cache")
    .action(run);
};
