import {
  type Connection,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  type InitializeParams,
} from "vscode-languageserver";
import { normalizePath } from "../workspace/paths";
import type { Sweep } from "./diagnostics/sweep";
import { SETTINGS_SECTION } from "./protocol";
import type { Session } from "./session";
import { readSettings, valueAt } from "./settings";
import { isOnDisk, pathOf } from "./uris";

/** Git rewrites its own files at every command, and none of them is Ruby. */
const GIT_INTERNALS = /\/\.git\/(?!info\/exclude$)/;
const LONGEST_WAIT_FOR_SETTINGS_MS = 1000;

function pathsOnDisk(uris: readonly string[]): string[] {
  return uris.map(pathOf).filter((path) => isOnDisk(path) && !GIT_INTERNALS.test(path));
}

export function followDocuments(connection: Connection, { documents, project, client }: Session, sweep: Sweep): void {
  const touch = (uri: string, update: () => string | undefined): void => {
    const before = documents.get(pathOf(uri))?.getText();
    const path = update();
    if (path === undefined) return;
    sweep.typing.follow(path, before, documents.get(path)?.getText());
    project.changedInEditor(path);
    sweep.wake(path);
  };
  connection.onDidOpenTextDocument(({ textDocument }) => touch(textDocument.uri, () => documents.open(textDocument)));
  connection.onDidChangeTextDocument((params) => touch(params.textDocument.uri, () => documents.change(params)));
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => touch(uri, () => documents.close(uri)));
  connection.onDidSaveTextDocument(({ textDocument }) => {
    sweep.typing.finish();
    sweep.wake();
    if (!client.watchesFiles) project.changedOnDisk(pathsOnDisk([textDocument.uri]));
  });
}

export function followDisk(connection: Connection, { project, client, reporter }: Session): void {
  const changed = (uris: readonly string[]): void => project.changedOnDisk(pathsOnDisk(uris));
  connection.onDidChangeWatchedFiles(({ changes }) => changed(changes.map(({ uri }) => uri)));
  connection.workspace.onDidCreateFiles(({ files }) => changed(files.map(({ uri }) => uri)));
  connection.workspace.onDidDeleteFiles(({ files }) => changed(files.map(({ uri }) => uri)));
  connection.workspace.onDidRenameFiles(({ files }) =>
    changed(files.flatMap(({ oldUri, newUri }) => [oldUri, newUri])),
  );
  // Everything is watched: a folder that moves is reported by its own name alone, and a script may have no extension.
  if (client.watchesFiles)
    reporter.send(
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] }),
    );
}

/** Starts indexing the client's folders, and starts over when they or the settings for libraries change. */
export function followConfiguration(
  connection: Connection,
  session: Session,
  params: InitializeParams,
  onSettings: () => void,
): void {
  const { project, client, reporter } = session;
  const folders = params.workspaceFolders?.length
    ? params.workspaceFolders.map(({ uri }) => uri)
    : params.rootUri
      ? [params.rootUri]
      : [];
  const roots = new Set(
    folders.length === 0 && params.rootPath ? [normalizePath(params.rootPath)] : pathsOnDisk(folders),
  );
  const configure = (): void =>
    project.configure({
      roots: [...roots],
      gems: session.settings.gems,
      libraryFolders: session.settings.libraryFolders,
    });
  const initial = session.settings;

  const apply = (section: unknown): void => {
    session.settings = readSettings(section, initial, (message) => reporter.complain(message));
    configure();
    onSettings();
  };
  const ask = (): void => reporter.send(connection.workspace.getConfiguration(SETTINGS_SECTION).then(apply));

  connection.onDidChangeConfiguration(({ settings }) => {
    const section = valueAt(settings, SETTINGS_SECTION);
    if (section !== undefined) apply(section);
    else if (client.answersConfiguration) ask();
  });
  connection.onNotification(
    "workspace/didChangeWorkspaceFolders",
    ({ event }: { event: Record<"added" | "removed", { uri: string }[]> }) => {
      for (const path of pathsOnDisk(event.removed.map(({ uri }) => uri))) roots.delete(path);
      for (const path of pathsOnDisk(event.added.map(({ uri }) => uri))) roots.add(path);
      configure();
    },
  );
  if (client.registersConfiguration)
    reporter.send(connection.client.register(DidChangeConfigurationNotification.type, { section: SETTINGS_SECTION }));
  if (!client.answersConfiguration) return configure();
  // The settings say which libraries to read, so indexing waits for them, but not for a client that never answers.
  ask();
  setTimeout(configure, LONGEST_WAIT_FOR_SETTINGS_MS);
}
