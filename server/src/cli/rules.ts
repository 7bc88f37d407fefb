import { Option } from "commander";
import type { CommandDefinition } from "./command";
import { jsonDocument, print } from "./terminal";

async function run({ format }: { readonly format: "text" | "json" }): Promise<void> {
  const { RULE_PAGES } = await import("../engine/rule-pages");
  const { formatRuleList } = await import("./formats/rule-text");
  print(
    format === "json"
      ? jsonDocument({ rules: RULE_PAGES.map(({ id, summary, hasFix }) => ({ id, summary, hasFix })) })
      : formatRuleList(RULE_PAGES),
  );
}

export const rules: CommandDefinition = (program) => {
  program
    .command("rules")
    .description("list the rules")
    .addOption(new Option("--format <format>", "how to print the list").choices(["text", "json"]).default("text"))
    .action(run);
};
