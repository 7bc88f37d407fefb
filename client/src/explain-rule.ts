import { commands, Uri, ViewColumn, window, workspace } from "vscode";

/** Opens the page of a rule, which ships with the extension. Without a known rule, it asks for one. */
export async function explainRule(extension: Uri, rule: unknown): Promise<void> {
  const folder = Uri.joinPath(extension, "docs", "rules");
  const rules = (await workspace.fs.readDirectory(folder))
    .flatMap(([name]) => /^([a-z-]+)\.md$/.exec(name)?.[1] ?? [])
    .sort();
  const chosen =
    rules.find((id) => id === rule) ?? (await window.showQuickPick(rules, { title: "Mixin Lens: Explain a Rule" }));
  if (!chosen) return;
  const page = Uri.joinPath(folder, `${chosen}.md`);
  try {
    await commands.executeCommand("markdown.showPreviewToSide", page);
  } catch {
    // The built-in Markdown extension can be turned off.
    await window.showTextDocument(page, { viewColumn: ViewColumn.Beside });
  }
}
