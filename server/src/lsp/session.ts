import {
  type CancellationToken,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import type { Cursor } from "../views/subject";
import { Workspace } from "../workspace/workspace";
import type { Client } from "./client";
import type { Documents } from "./documents";
import type { Project } from "./project";
import type { Reporter } from "./reporter";
import type { Settings } from "./settings";
import { pathOf } from "./uris";

/** What every request may need. */
export interface Session {
  readonly client: Client;
  readonly documents: Documents;
  readonly project: Project;
  readonly reporter: Reporter;
  settings: Settings;
}

export type Handler<Params, Result> = (session: Session, params: Params, token: CancellationToken) => Promise<Result>;

/** The cursor of a request, once indexing has ended. */
export async function settledCursor(
  { project }: Session,
  params: TextDocumentPositionParams,
  token: CancellationToken,
): Promise<Cursor | undefined> {
  return cursorIn(await project.whenSettled(pathOf(params.textDocument.uri), token), params);
}

function cursorIn(workspace: Workspace, { textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
  const { program } = workspace.engine;
  const file = workspace.file(pathOf(textDocument.uri));
  return file && { program, file, offset: file.lines.offset(position) };
}

/** Answers for a cursor in its workspace; or, if indexing will take a while yet, among the open documents alone, with `partial` set. */
export async function answerNow<T>(
  { project, documents }: Session,
  params: TextDocumentPositionParams,
  token: CancellationToken,
  answer: (cursor: Cursor | undefined, partial: boolean, workspace: Workspace) => T,
): Promise<T> {
  const settled = await project.soon(pathOf(params.textDocument.uri), token);
  if (settled) return answer(cursorIn(settled, params), false, settled);
  const openFiles = await Workspace.create({ roots: [], gems: false, cache: false });
  try {
    await openFiles.index();
    for (const path of documents.paths()) openFiles.openBuffer(path, documents.get(path)?.getText() ?? "");
    return answer(cursorIn(openFiles, params), true, openFiles);
  } finally {
    await openFiles.dispose();
  }
}

/** Binds a handler to a session. An exception fails that one request, and goes to the log. */
export function guarded<Params, Result>(
  session: Session,
  name: string,
  handler: Handler<Params, Result>,
): (params: Params, token: CancellationToken) => Promise<Result> {
  return async (params, token) => {
    try {
      return await handler(session, params, token);
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      session.reporter.fault(name, error);
      throw new ResponseError(
        LSPErrorCodes.RequestFailed,
        `Mixin Lens could not answer ${name}: ${error instanceof Error ? error.message : String(error)}`,
      );
    }
  };
}
