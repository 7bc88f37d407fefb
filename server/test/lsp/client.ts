import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { SHORT_LIVED } from "../support/node-flags";

const cli = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));

const CODE_ACTION_LITERALS = { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } };

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Starts the built server on a new project, as an editor would. It ends with the test. Unless `early`, requests wait for its index. */
export async function startServer(
  files,
  {
    capabilities = {},
    settings = {},
    transport = "stdio",
    folders = [""],
    extension = false,
    nodeOptions = [],
    early = false,
  } = {},
) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "mixin-lens-lsp-")));
  const root = join(home, "project");
  mkdirSync(root);
  writeFiles(root, files);
  const env = { XDG_CACHE_HOME: join(home, "cache") };
  const execArgv = [...SHORT_LIVED, ...nodeOptions];
  const child =
    transport === "ipc"
      ? fork(cli, ["lsp", "--node-ipc", `--clientProcessId=${process.pid}`], { env, execArgv })
      : spawn(process.execPath, [...execArgv, cli, "lsp", "--stdio"], { env, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit").then(([status]) => status);
  const connection =
    transport === "ipc"
      ? createMessageConnection(new IPCMessageReader(child), new IPCMessageWriter(child))
      : createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  onTestFinished(async () => {
    connection.dispose();
    child.kill();
    await exited;
    rmSync(home, { recursive: true, force: true });
  });

  const received = [];
  connection.onNotification((method, params) => void received.push({ method, params }));
  connection.onUnhandledProgress((params) => void received.push({ method: "$/progress", params }));
  connection.onRequest((method, params) => {
    received.push({ method, params });
    return method === "workspace/configuration" ? [server.configuration] : null;
  });
  connection.listen();

  const uri = (name) => (/^\w+:/.test(name) ? name : pathToFileURL(join(root, name)).href);
  const texts = new Map(Object.entries(files));
  const versions = new Map();
  const server = {
    root,
    uri,
    exited,
    child,
    configuration: null,
    async request(method, ...args) {
      // These two do not wait for long, and on a busy machine would be answered from the open files alone.
      if (!early && /hover|definition/.test(method))
        await connection.sendRequest("textDocument/diagnostic", { textDocument: { uri: "untitled:nothing" } });
      return connection.sendRequest(method, ...args);
    },
    notify: (...args) => connection.sendNotification(...args),
    sent: (method) => received.filter((message) => message.method === method).map(({ params }) => params),
    /** The latest push for a file. */
    published: (name) => server.sent("textDocument/publishDiagnostics").findLast((params) => params.uri === uri(name)),
    codes: (name) => server.published(name)?.diagnostics.map(({ code }) => code),
    text: (name) => texts.get(name),

    open(name, text = texts.get(name)) {
      texts.set(name, text);
      versions.set(name, 1);
      return server.notify("textDocument/didOpen", {
        textDocument: { uri: uri(name), languageId: "ruby", version: 1, text },
      });
    },
    close: (name) => server.notify("textDocument/didClose", { textDocument: { uri: uri(name) } }),

    /** Replaces the first `old` in an open document, as an incremental change. */
    edit(name, old, text) {
      const { position: start } = server.at(name, `‸${old}`);
      const { position: end } = server.at(name, `${old}‸`);
      texts.set(
        name,
        texts.get(name).replace(old, () => text),
      );
      versions.set(name, versions.get(name) + 1);
      return server.notify("textDocument/didChange", {
        textDocument: { uri: uri(name), version: versions.get(name) },
        contentChanges: [{ range: { start, end }, text }],
      });
    },
    changedOnDisk: (...names) =>
      server.notify("workspace/didChangeWatchedFiles", { changes: names.map((name) => ({ uri: uri(name), type: 2 })) }),

    /** The place of the ‸ in a snippet of a file, or else the snippet's start. */
    at(name, snippet) {
      const index = texts.get(name).indexOf(snippet.replace("‸", ""));
      if (index < 0) throw new Error(`${name} has no ${snippet}`);
      const position = TextDocument.create("", "", 0, texts.get(name)).positionAt(
        index + Math.max(0, snippet.indexOf("‸")),
      );
      return { textDocument: { uri: uri(name) }, position };
    },
    /** A location as `lib/billing.rb:3`. */
    place: ({ uri: address, range }) => `${fileURLToPath(address).slice(root.length + 1)}:${range.start.line + 1}`,
    /** The hover's Markdown without the addresses of its links. */
    hover: async (name, snippet) =>
      (await server.request("textDocument/hover", server.at(name, snippet)))?.contents.value.replace(
        /\[([^\]]*)\]\(file:[^)]*\)/g,
        "$1",
      ),
  };

  const workspaceFolders = folders.map((name) => ({ name, uri: uri(name) }));
  const initializationOptions = { extension, settings: { gems: { enable: false }, ...settings } };
  server.capabilities = (
    await server.request("initialize", {
      processId: process.pid,
      rootUri: null,
      workspaceFolders,
      capabilities: {
        ...capabilities,
        textDocument: { codeAction: CODE_ACTION_LITERALS, ...capabilities.textDocument },
      },
      initializationOptions,
    })
  ).capabilities;
  await server.notify("initialized", {});
  return server;
}
