import { type Hover, type HoverParams, MarkupKind } from "vscode-languageserver";
import type { Withheld } from "../../evidence/finding";
import { describeSubject } from "../../views/hover/describe-subject";
import { describeWithheld } from "../../views/hover/withheld";
import { markdownBlocks, markdownLink } from "../../views/markdown";
import { placeLabeler } from "../../views/place-labels";
import { plainBlocks } from "../../views/plain-text";
import { paragraph, text } from "../../views/prose";
import { type Cursor, type Subject, subjectAt } from "../../views/subject";
import type { Workspace } from "../../workspace/workspace";
import { rangeOf } from "../documents";
import { handleOf } from "../handles";
import { commandUri, siteUri } from "../links";
import { ClientCommand } from "../protocol";
import { answerNow, type Handler } from "../session";

const STILL_INDEXING = paragraph(text("Mixin Lens is still indexing. This is what the open files alone show."));

function withheldAt(workspace: Workspace, { file, offset }: Cursor): Withheld | undefined {
  return workspace.withheld(file.path).find(({ at }) => at.start <= offset && offset <= at.end);
}

/** The hover on a class or module is a summary, and links to the views that have the rest. */
function viewLinks(subject: Subject | undefined, { file }: Cursor): string {
  if (subject?.kind !== "namespace" || subject.namespace.origin === "unresolved") return "";
  const handle = handleOf(subject.namespace, file.path);
  const members = markdownLink("Members", commandUri(ClientCommand.showMembers, handle));
  return ` · ${members} · ${markdownLink("Mixin map", commandUri(ClientCommand.showMixinMap, handle))}`;
}

export const hover: Handler<HoverParams, Hover | null> = (session, params, token) =>
  answerNow(session, params, token, (cursor, partial, workspace) => {
    const { client, documents } = session;
    if (!cursor) return null;
    const subject = subjectAt(cursor);
    const withheld = partial ? undefined : withheldAt(workspace, cursor);
    const description = [
      ...(subject ? describeSubject(subject, cursor.program) : []),
      ...(withheld ? describeWithheld(withheld) : []),
    ];
    const span = subject?.span ?? withheld?.at;
    if (!span || description.length === 0) return null;
    const blocks = partial ? [STILL_INDEXING, ...description] : description;
    const range = rangeOf({ ...span, file: cursor.file });
    const place = placeLabeler(cursor.program);
    if (!client.markdown) return { range, contents: { kind: MarkupKind.PlainText, value: plainBlocks(blocks, place) } };
    const [heading = "", ...rest] = blocks.map((block) =>
      markdownBlocks([block], (site) => siteUri(documents, site), place),
    );
    const links = client.isExtension && !partial ? viewLinks(subject, cursor) : "";
    return { range, contents: { kind: MarkupKind.Markdown, value: [heading + links, ...rest].join("\n\n") } };
  });
