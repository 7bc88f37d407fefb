import {
  type Command,
  type Connection,
  Location as ProtocolLocation,
  MessageType,
  ShowMessageNotification,
} from "vscode-languageserver";
import type { TextEdit } from "../evidence/finding";
import { inTextOrder } from "../fixes/editing/edits";
import type { SourceFile } from "../syntax/source-file";
import type { Session } from "./session";
import { pathOf } from "./uris";

/** The server's command that a code action runs after its edit. Its arguments are the places to show. */
export const SHOW_EDITS_COMMAND = "mixinLens.showEdits";

/** For the edits of a fix that was asked for in one file: the command that shows each other file, at its first change. */
export function showEditsCommand(
  { documents }: Session,
  origin: SourceFile,
  edits: readonly TextEdit[],
): Command | undefined {
  const firstByPath = new Map<string, TextEdit>();
  for (const edit of inTextOrder(edits))
    if (edit.file.path !== origin.path && !firstByPath.has(edit.file.path)) firstByPath.set(edit.file.path, edit);
  if (firstByPath.size === 0) return undefined;
  const places = [...firstByPath].map(([path, { file, start }]): ProtocolLocation => {
    const position = file.lines.position(start);
    return { uri: documents.uriOf(path), range: { start: position, end: position } };
  });
  return { title: "Show the other changed files", command: SHOW_EDITS_COMMAND, arguments: places };
}

/** An editor changes a file that is not open without showing it, and undoes only in the file that has the focus. */
export async function showEdits(connection: Connection, { client }: Session, args: readonly unknown[]): Promise<void> {
  const places = args.filter((each) => ProtocolLocation.is(each));
  if (places.length === 0) return;
  if (!client.showsDocuments) {
    const message = `Mixin Lens changed ${places.map(({ uri }) => pathOf(uri)).join(" and ")}.`;
    return connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Info, message });
  }
  for (const { uri, range } of places) await connection.window.showDocument({ uri, selection: range, takeFocus: true });
}
