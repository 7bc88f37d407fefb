// Asks the built language server for definitions, as an editor does.
import { spawn } from "node:child_process";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import protocol from "vscode-languageserver/node.js";

/** For each `{ path, line, column }`, the paths that Go to Definition leads to. All paths start at `root`. */
export async function definitionsAt(places, { cli, root, gems, env }) {
  const server = spawn(process.execPath, [cli, "lsp", "--stdio"], { env, stdio: ["pipe", "pipe", "inherit"] });
  const connection = protocol.createMessageConnection(server.stdout, server.stdin);
  connection.onRequest(() => null);
  connection.onClose(() => connection.dispose());
  connection.listen();
  try {
    const uri = pathToFileURL(root).href;
    await connection.sendRequest("initialize", {
      processId: process.pid,
      rootUri: uri,
      workspaceFolders: [{ uri, name: "application" }],
      initializationOptions: { settings: { gems: { enable: gems } } },
      capabilities: {},
    });
    await connection.sendNotification("initialized", {});
    const cursorAt = ({ path, line, column }) => ({
      textDocument: { uri: pathToFileURL(join(root, path)).href },
      position: { line: line - 1, character: column - 1 },
    });
    // While it is indexing, the server takes definitions from the open files alone. References wait for the whole graph.
    await connection.sendRequest("textDocument/references", { ...cursorAt(places[0]), context: {} });
    const answers = [];
    for (const place of places) {
      const answer = await connection.sendRequest("textDocument/definition", cursorAt(place));
      answers.push([answer ?? []].flat().map((place) => relative(root, fileURLToPath(place.targetUri ?? place.uri))));
    }
    return answers;
  } finally {
    server.kill();
  }
}
