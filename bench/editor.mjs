import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import protocol from "vscode-languageserver/node.js";
import { beside } from "./command-line.mjs";

/** Plays an editor to the built language server, and times its answers. */
export async function startEditor(folder, cache, { gems = false } = {}) {
  const child = spawn(
    process.execPath,
    ["--expose-gc", "--require", beside("probe.cjs"), beside("../dist/cli.js"), "lsp", "--stdio"],
    {
      env: { ...process.env, XDG_CACHE_HOME: cache },
      stdio: ["pipe", "pipe", "inherit", "ipc"],
    },
  );
  const connection = protocol.createMessageConnection(
    new protocol.StreamMessageReader(child.stdout),
    new protocol.StreamMessageWriter(child.stdin),
  );
  const versions = new Map();
  const waiting = new Map();
  const until = (test) => new Promise((resolve) => waiting.set(test, resolve));
  connection.onNotification("textDocument/publishDiagnostics", (report) => {
    for (const [test, resolve] of waiting) if (test(report) && waiting.delete(test)) resolve();
  });
  connection.onRequest(() => null);
  connection.listen();
  const root = pathToFileURL(folder).href;
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: root,
    workspaceFolders: [{ uri: root, name: "corpus" }],
    initializationOptions: { settings: { gems: { enable: gems } } },
    capabilities: {
      textDocument: {
        publishDiagnostics: { versionSupport: true, relatedInformation: true },
        hover: { contentFormat: ["markdown"] },
      },
    },
  });
  await connection.sendNotification("initialized", {});

  const uriOf = (path) => pathToFileURL(join(folder, path)).href;

  /** Milliseconds from a notification to the diagnostics of the version that it makes. */
  async function untilDiagnostics(path, method, parameters) {
    const textDocument = { uri: uriOf(path), version: (versions.get(path) ?? 0) + 1 };
    versions.set(path, textDocument.version);
    const published = until(({ uri, version }) => uri === textDocument.uri && version === textDocument.version);
    const start = performance.now();
    await Promise.all([connection.sendNotification(method, parameters(textDocument)), published]);
    return performance.now() - start;
  }

  return {
    open: (path, text) =>
      untilDiagnostics(path, "textDocument/didOpen", (document) => ({
        textDocument: { ...document, languageId: "ruby", text },
      })),
    close: (path) => connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(path) } }),
    /** Replaces `removed` whole lines from `line` on. */
    edit: (path, line, removed, text) =>
      untilDiagnostics(path, "textDocument/didChange", (textDocument) => ({
        textDocument,
        contentChanges: [
          { range: { start: { line, character: 0 }, end: { line: line + removed, character: 0 } }, text },
        ],
      })),
    /** Waits for diagnostics of a file that pass a test. */
    diagnostics: (path, test) => until(({ uri, diagnostics }) => uri === uriOf(path) && test(diagnostics)),
    async hover(path, position) {
      const start = performance.now();
      const answer = await connection.sendRequest("textDocument/hover", {
        textDocument: { uri: uriOf(path) },
        position,
      });
      return { milliseconds: performance.now() - start, answered: answer !== null };
    },
    async memory() {
      child.send("measure");
      return (await once(child, "message"))[0];
    },
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}
