import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { CLI } from "../cli/run-cli";
import { SHORT_LIVED } from "../support/node-flags";
import { PITFALL } from "../workspace/project";
import { eventually, startServer, writeFiles } from "./client";

const HOVER = { textDocument: { uri: "untitled:a" }, position: { line: 0, character: 0 } };

test("requests are refused before initialize and after shutdown", async () => {
  const child = spawn(process.execPath, [...SHORT_LIVED, CLI, "lsp", "--stdio"]);
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  onTestFinished(() => void child.kill());
  connection.listen();
  const initialize = () => connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });

  await expect(connection.sendRequest("textDocument/hover", HOVER)).rejects.toMatchObject({ code: -32002 });
  await expect(connection.sendRequest("shutdown")).rejects.toMatchObject({ code: -32002 });
  expect(await initialize()).toMatchObject({ capabilities: { codeActionProvider: false } });
  await expect(initialize()).rejects.toMatchObject({ code: -32600 });
  await connection.sendRequest("shutdown");
  await expect(connection.sendRequest("textDocument/hover", HOVER)).rejects.toMatchObject({ code: -32600 });
  await expect(connection.sendRequest("no/such")).rejects.toMatchObject({ code: -32600 });
  await connection.sendNotification("exit");
  expect((await once(child, "exit"))[0]).toBe(0);
});

test("a client without CodeAction literals gets commands, which send it the edit", async () => {
  const capabilities = { textDocument: { codeAction: {} }, workspace: { applyEdit: true } };
  const server = await startServer({ "a.rb": PITFALL }, { capabilities });
  await eventually(() => expect(server.codes("a.rb")).toBeDefined());
  const { textDocument, position } = server.at("a.rb", "Order.‸rate");
  const range = { start: position, end: position };
  const [first] = await server.request("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics: [] },
  });
  expect(server.capabilities.codeActionProvider).toBe(true);
  expect(Object.keys(first)).toEqual(["title", "command", "arguments"]);

  await server.request("workspace/executeCommand", first);
  expect(Object.keys(server.sent("workspace/applyEdit")[0].edit.changes)).toEqual([server.uri("a.rb")]);
});

const USERS = {
  "api/user.rb": "class User\n  def self.role = 1\n  def show = role\nend\n",
  "admin/user.rb": "class User\n  def role = 2\nend\n",
};

test.each([[[""]], [["", "api"]]])("each Gemfile below the folders %j makes a project", async (folders) => {
  const server = await startServer({ ...USERS, "api/Gemfile": "", "admin/Gemfile": "" }, { folders });
  await eventually(() => expect(server.codes("api/user.rb")).toContain("wrong-side-call"));
});

test("an open document moves to another project as a Gemfile comes and goes", async () => {
  const server = await startServer({ ...USERS, "api/user.rb": "" });
  await server.open("api/user.rb", USERS["api/user.rb"]);
  await eventually(() => expect(server.codes("api/user.rb")).toEqual([]));

  writeFiles(server.root, { "api/Gemfile": "" });
  await server.changedOnDisk("api/Gemfile");
  await eventually(() => expect(server.codes("api/user.rb")).toContain("wrong-side-call"));

  rmSync(`${server.root}/api/Gemfile`);
  await server.changedOnDisk("api/Gemfile");
  await eventually(() => expect(server.codes("api/user.rb")).toEqual([]));
});
