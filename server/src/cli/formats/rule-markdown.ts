import { RULE_PAGES, type RulePage } from "../../engine/rule-pages";

const GENERATED = "<!-- Made by `npm run generate:docs` from the explanations in server/src/rules/. Edit those. -->";

function markdownOf({ id, summary, sections }: RulePage): string {
  return `${[
    GENERATED,
    `# ${id}`,
    `${summary}.`,
    ...sections.flatMap(({ title, kind, text }) => [
      `## ${title}`,
      kind === "ruby" ? `\`\`\`ruby\n${text}\n\`\`\`` : text,
    ]),
    "[All rules](README.md) · [Change its severity](../configuration.md) · [Suppress one finding](../suppressions.md)",
  ].join("\n\n")}\n`;
}

const INDEX_HEAD = `${GENERATED}

# Rules

\`mixin-lens rules\` prints this list, and \`mixin-lens explain RULE\` a rule's page. The pages describe Ruby 3, and say where
Ruby 2 differs. A *host* is whatever includes, extends or prepends a *mixin*.

Severity follows the evidence, so one rule can report at several levels.

| severity | meaning |
|---|---|
| error | Ruby raises when it gets there, and every lookup involved is certain |
| warning | The code shows that its author expected something else |
| information | Legal and probably intended, but worth knowing. It never fails a check |

| rule | reports | has a fix |
|---|---|---|
`;

/** The files of docs/rules/ by name. */
export function ruleDocuments(): Record<string, string> {
  const rows = RULE_PAGES.map(
    ({ id, summary, hasFix }) =>
      `| [${id}](${id}.md) | ${summary.replaceAll("|", "\\|")} | ${hasFix ? "yes" : "no"} |\n`,
  );
  return Object.fromEntries([
    ["README.md", INDEX_HEAD + rows.join("")],
    ...RULE_PAGES.map((page) => [`${page.id}.md`, markdownOf(page)]),
  ]);
}
