import { type CommandDefinition, UsageError } from "./command";
import { print } from "./terminal";

async function run(id: string): Promise<void> {
  const { RULE_PAGES } = await import("../engine/rule-pages");
  const { nearestName } = await import("../engine/nearest-name");
  const { formatRulePage } = await import("./formats/rule-text");
  const page = RULE_PAGES.find((each) => each.id === id);
  if (!page)
    throw new UsageError(
      `no rule is named ${id}. Did you mean ${nearestName(
        id,
        RULE_PAGES.map((each) => each.id),
      )}? \`mixin-lens rules\` lists them all.`,
    );
  print(formatRulePage(page));
}

export const explain: CommandDefinition = (program) => {
  program
    .command("explain")
    .description("print what a rule reports and why Ruby behaves so, with an example")
    .argument("<rule>", "a rule's id, such as shared-class-variable")
    .action(run);
};
