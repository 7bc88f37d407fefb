import { ThemeColor, ThemeIcon, TreeItem, TreeItemCollapsibleState, Uri, workspace } from "vscode";
import type { MemberRow } from "../../../server/src/lsp/protocol";
import { highlightsIn } from "./search";

export const OPEN_MEMBER_COMMAND = "mixinLens.openMember";

/** Rows that hold no more than this together start unfolded, as the callbacks of most controllers do. */
const MOST_UNFOLDED = 24;

const ICONS: Readonly<Record<MemberRow["kind"], ThemeIcon | undefined>> = {
  section: undefined,
  class: new ThemeIcon("symbol-class"),
  module: new ThemeIcon("symbol-namespace"),
  method: new ThemeIcon("symbol-method"),
  "private-method": new ThemeIcon("lock"),
  macro: new ThemeIcon("symbol-property"),
  event: new ThemeIcon("symbol-event"),
  callback: new ThemeIcon("arrow-small-down"),
  inactive: new ThemeIcon("circle-slash", new ThemeColor("list.warningForeground")),
  gap: new ThemeIcon("question"),
};

/** A side bar is narrow, so the tooltip has all that the row may cut off. */
function tooltipOf({ label, note, location }: MemberRow): string {
  const place = location && `${workspace.asRelativePath(Uri.parse(location.uri))}:${location.range.start.line + 1}`;
  return [label, note, place].filter(Boolean).join("\n");
}

/** A folded row says what is in it. */
function previewOf({ kind, note, children }: MemberRow): string {
  if (kind === "event") return String(children.filter((child) => child.kind !== "inactive").flatMap(leavesOf).length);
  return kind === "macro" && !note ? children.map(({ label }) => label).join(" ") : "";
}

function leavesOf(row: MemberRow): MemberRow[] {
  return row.children.length > 0 ? row.children.flatMap(leavesOf) : [row];
}

function stateOf({ kind, children }: MemberRow, unfolds: boolean): TreeItemCollapsibleState {
  if (children.length === 0) return TreeItemCollapsibleState.None;
  return unfolds || kind === "section" ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
}

export class MemberItem extends TreeItem {
  constructor(
    readonly row: MemberRow,
    override readonly id: string,
    words: readonly string[],
    startsUnfolded: boolean,
  ) {
    super(
      { label: row.label, highlights: highlightsIn(row.label, words) },
      stateOf(row, startsUnfolded || words.length > 0),
    );
    this.description = [previewOf(row), row.note].filter(Boolean).join(" · ");
    this.tooltip = tooltipOf(row);
    this.iconPath = ICONS[row.kind];
    if (!row.location) return;
    // A click on a row with children unfolds it, so such a row has a button for its source.
    if (row.children.length > 0) this.contextValue = "source";
    else this.command = { command: OPEN_MEMBER_COMMAND, title: "Open Source", arguments: [{ row }] };
  }
}

/** VS Code remembers by its id whether a row is unfolded, so an id outlives edits: it is the path of labels. */
export function itemsFor(rows: readonly MemberRow[], parentId: string, words: readonly string[]): MemberItem[] {
  const unfolds = rows.length === 1 || rows.flatMap(leavesOf).length <= MOST_UNFOLDED;
  const repeats = new Map<string, number>();
  return rows.map((row) => {
    const repeat = (repeats.get(row.label) ?? 0) + 1;
    repeats.set(row.label, repeat);
    return new MemberItem(row, `${parentId}/${row.label} ${repeat}`, words, unfolds && row.kind !== "macro");
  });
}
