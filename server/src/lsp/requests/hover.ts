import { type Hover, type HoverParams, MarkupKind } from "vscode-languageserver";
import { describeSubject } from "../../views/hover/describe-subject";
import { markdownBlocks, markdownLink } from "../../views/markdown";
import { plainBlocks } from "../../views/plain-text";
import { paragraph, text } from "../../views/prose";
import { subjectAt } from "../../views/subject";
import { rangeOf } from "../documents";
import { handleOf } from "../handles";
import { commandUri, siteUri } from "../links";
import { ClientCommand } from "../protocol";
import { answerNow, type Handler } from "../session";

const STILL_INDEXING = paragraph(text("Mixin Lens is still indexing. This is what the open files alone show."));

export const hover: Handler<HoverParams, Hover | null> = (session, params, token) =>
  answerNow(session, params, token, (cursor, partial) => {
    const { client, documents } = session;
    const subject = cursor && subjectAt(cursor);
    const description = subject ? describeSubject(subject, cursor.program) : [];
    if (!subject || description.length === 0) return null;
    const blocks = partial ? [STILL_INDEXING, ...description] : description;
    const range = rangeOf({ ...subject.span, file: cursor.file });
    if (!client.markdown) return { range, contents: { kind: MarkupKind.PlainText, value: plainBlocks(blocks) } };
    const [heading = "", ...rest] = blocks.map((block) => markdownBlocks([block], (site) => siteUri(documents, site)));
    const mapLink =
      client.isExtension && !partial && subject.kind === "namespace"
        ? ` · ${markdownLink("Mixin map", commandUri(ClientCommand.showMixinMap, handleOf(subject.namespace, cursor.file.path)))}`
        : "";
    return { range, contents: { kind: MarkupKind.Markdown, value: [heading + mapLink, ...rest].join("\n\n") } };
  });
