import { type CodeAction, CodeActionKind, type CodeActionParams, CodeActionTriggerKind } from "vscode-languageserver";
import { RULE_IDS } from "../../engine/rule-ids";
import { suppressionFixes } from "../../engine/suppressions-insert";
import type { Finding, Fix } from "../../evidence/finding";
import { refactoringsAt } from "../../fixes/refactorings";
import type { Span } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import type { Workspace } from "../../workspace/workspace";
import { toDiagnostic } from "../diagnostics/convert";
import { fixAllIn } from "../fix-all";
import type { Handler, Session } from "../session";
import { showEditsCommand } from "../show-edits";
import { pathOf } from "../uris";
import { toWorkspaceEdit } from "../workspace-edit";

/** The stretch of a file that actions are wanted for. */
interface Selection extends Span {
  readonly workspace: Workspace;
  readonly file: SourceFile;
}

const FIX_ALL = `${CodeActionKind.SourceFixAll}.mixinLens`;

/** Each kind of action, and what offers it. */
const PROVIDERS: readonly {
  readonly kind: string;
  readonly provide: (session: Session, selection: Selection) => CodeAction[];
}[] = [
  { kind: CodeActionKind.QuickFix, provide: quickFixes },
  { kind: CodeActionKind.RefactorRewrite, provide: refactorings },
  {
    kind: FIX_ALL,
    provide: (session, { workspace, file }) =>
      fixAllIn(workspace, file, session.reporter).map((fix) => toAction(session, file, FIX_ALL, fix)),
  },
];

export const CODE_ACTION_KINDS = PROVIDERS.map(({ kind }) => kind);

function toAction(session: Session, origin: SourceFile, kind: string, { title, safe, edits }: Fix): CodeAction {
  // A menu shows no Markdown.
  return {
    title: `${title.replaceAll("`", "")}${safe ? "" : " (may change behaviour)"}`,
    kind,
    edit: toWorkspaceEdit(session, edits),
    command: showEditsCommand(session, origin, edits),
  };
}

/** A fix that throws costs its own finding's fixes, and no other's. */
function fixesOf({ reporter }: Session, finding: Finding): readonly Fix[] {
  try {
    return finding.fixes?.() ?? [];
  } catch (error) {
    reporter.fault(`The fix for ${finding.rule}`, error);
    return [];
  }
}

function quickFixes(session: Session, { workspace, file, start, end }: Selection): CodeAction[] {
  const findings = workspace.findings(file.path).filter(({ at }) => at.start <= end && start <= at.end);
  const offers = [
    ...findings.flatMap((finding) =>
      fixesOf(session, finding).map((fix, index) => ({ finding, fix, isPreferred: index === 0 && fix.safe })),
    ),
    // A hint that mirrors a failing call goes when that call is suppressed.
    ...findings.flatMap((finding) =>
      (finding.mirror ? [] : suppressionFixes(finding, RULE_IDS)).map((fix) => ({ finding, fix, isPreferred: false })),
    ),
  ];
  // Two calls of one method offer the same fix, which is listed once, for both.
  const actions = new Map<string, CodeAction>();
  for (const { finding, fix, isPreferred } of offers) {
    const action = toAction(session, file, CodeActionKind.QuickFix, fix);
    const key = JSON.stringify(action);
    actions.set(key, {
      ...action,
      isPreferred,
      diagnostics: [...(actions.get(key)?.diagnostics ?? []), toDiagnostic(session, finding)],
    });
  }
  return [...actions.values()];
}

function refactorings(session: Session, { workspace, file, start }: Selection): CodeAction[] {
  try {
    return workspace.isExcluded(file.path)
      ? []
      : refactoringsAt(workspace.engine.program, file, start).map((fix) =>
          toAction(session, file, CodeActionKind.RefactorRewrite, fix),
        );
  } catch (error) {
    session.reporter.fault("A refactoring", error);
    return [];
  }
}

export const codeAction: Handler<CodeActionParams, CodeAction[]> = async (
  session,
  { textDocument, range, context: { only, triggerKind } },
  token,
) => {
  // An editor holds back its light bulb, and even a save, until every server has answered.
  const workspace = await session.project.soon(pathOf(textDocument.uri), token);
  const file = workspace?.file(pathOf(textDocument.uri));
  if (!workspace || !file) return [];
  const selection = { workspace, file, start: file.lines.offset(range.start), end: file.lines.offset(range.end) };
  const actions = PROVIDERS
    // The light bulb asks at every move of the cursor, and shows no source action.
    .filter(({ kind }) => kind !== FIX_ALL || only || triggerKind !== CodeActionTriggerKind.Automatic)
    .filter(
      ({ kind }) => !only || only.some((wanted) => wanted === "" || kind === wanted || kind.startsWith(`${wanted}.`)),
    )
    .flatMap(({ provide }) => provide(session, selection));
  // A refactoring that a finding offers too is listed once, as its quick fix.
  return actions.filter(
    ({ kind, title }) =>
      kind !== CodeActionKind.RefactorRewrite ||
      !actions.some((other) => other.kind === CodeActionKind.QuickFix && other.title === title),
  );
};
