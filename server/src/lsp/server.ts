import {
  type Connection,
  createConnection,
  type InitializeParams,
  IPCMessageReader,
  IPCMessageWriter,
  ProposedFeatures,
  type MessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { version } from "../../../package.json";
import type { Engine } from "../engine/engine";
import { capabilitiesFor } from "./capabilities";
import { describeClient } from "./client";
import { prompting, pushing } from "./diagnostics/delivery";
import { Sweep } from "./diagnostics/sweep";
import { Documents } from "./documents";
import { lifecycleGuard } from "./lifecycle";
import { Project } from "./project";
import { Message } from "./protocol";
import { Reporter } from "./reporter";
import { codeAction } from "./requests/code-action";
import { codeLens } from "./requests/code-lens";
import { definition } from "./requests/definition";
import { documentDiagnostic, workspaceDiagnostic } from "./requests/diagnostic";
import { actionsFor, executeCommand } from "./requests/execute-command";
import { hover } from "./requests/hover";
import { implementation } from "./requests/implementation";
import { members } from "./requests/members";
import { mixinMap } from "./requests/mixin-map";
import { references } from "./requests/references";
import { prepareTypeHierarchy, subtypes, supertypes } from "./requests/type-hierarchy";
import { guarded, type Handler, type Session } from "./session";
import { DEFAULT_SETTINGS, readSettings, valueAt } from "./settings";
import { followConfiguration, followDisk, followDocuments } from "./synchronise";

function answerRequests(connection: Connection, session: Session, sweep: Sweep): void {
  const answer = <Params, Result>(method: string, handler: Handler<Params, Result>): void => {
    connection.onRequest(
      method,
      guarded(session, method, (...args: Parameters<typeof handler>) => {
        if (method.startsWith("textDocument/")) sweep.giveWay();
        return handler(...args);
      }),
    );
  };
  answer("textDocument/hover", hover);
  answer("textDocument/definition", definition);
  answer("textDocument/implementation", implementation);
  answer("textDocument/references", references);
  answer("textDocument/codeAction", async (...args: Parameters<typeof codeAction>) =>
    actionsFor(session.client, await codeAction(...args)),
  );
  answer("textDocument/codeLens", codeLens);
  answer("textDocument/prepareTypeHierarchy", prepareTypeHierarchy);
  answer("typeHierarchy/supertypes", supertypes);
  answer("typeHierarchy/subtypes", subtypes);
  answer("textDocument/diagnostic", documentDiagnostic(sweep));
  answer("workspace/diagnostic", workspaceDiagnostic(sweep));
  answer(Message.mixinMap, mixinMap);
  answer(Message.members, members);
  answer("workspace/executeCommand", executeCommand(connection));
}

function openSession(connection: Connection, params: InitializeParams): Session {
  const client = describeClient(params);
  const documents = new Documents();
  const reporter = new Reporter(connection, client);
  const settings = readSettings(valueAt(params.initializationOptions, "settings"), DEFAULT_SETTINGS, (message) =>
    reporter.complain(message),
  );
  const session = { client, documents, reporter, settings, project: new Project(documents, reporter) };
  const sweep = new Sweep(session, (client.pullsDiagnostics ? prompting : pushing)(connection, session));

  const refreshLenses = (): void =>
    reporter.send(client.refreshesCodeLenses ? connection.sendRequest("workspace/codeLens/refresh") : undefined);
  const seen = new WeakMap<Engine, number>();
  sweep.onStarted(({ all }) => {
    if (all.some(({ engine }) => seen.get(engine) !== engine.graphRevision)) refreshLenses();
    for (const { engine } of all) seen.set(engine, engine.graphRevision);
  });
  session.project.onSettled(() => sweep.wake());

  answerRequests(connection, session, sweep);
  followDocuments(connection, session, sweep);
  connection.onInitialized(() => {
    followDisk(connection, session);
    followConfiguration(connection, session, params, () => {
      sweep.wake();
      refreshLenses();
    });
  });
  connection.onShutdown(async () => {
    sweep.dispose();
    await session.project.dispose();
  });
  // Whatever slips past the guards costs one piece of work, and not the session.
  process.on("uncaughtException", (error) => reporter.fault("Background work", error));
  return session;
}

/** Serves one client until it sends `exit` or goes away. */
export function startServer({ transport }: { readonly transport: "stdio" | "ipc" }): void {
  const writer = transport === "ipc" ? new IPCMessageWriter(process) : new StreamMessageWriter(process.stdout);
  // Given the stream itself, the connection ends the process when the client closes it.
  const reader = transport === "ipc" ? new IPCMessageReader(process) : (process.stdin as unknown as MessageReader);
  const connection = createConnection(ProposedFeatures.all, reader, writer, {
    messageStrategy: lifecycleGuard(writer),
  });
  if (transport === "ipc") process.on("disconnect", () => process.exit(1));
  connection.onInitialize((params) => ({
    capabilities: capabilitiesFor(openSession(connection, params).client),
    serverInfo: { name: "Mixin Lens", version },
  }));
  connection.listen();
}
