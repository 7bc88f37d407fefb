import {
  type CodeAction,
  type Command,
  type Connection,
  ErrorCodes,
  type ExecuteCommandParams,
  ResponseError,
  WorkspaceEdit,
} from "vscode-languageserver";
import type { Client } from "../client";
import { REINDEX_COMMAND } from "../protocol";
import type { Handler } from "../session";

/** Takes a title and a `WorkspaceEdit`, which the server then asks the client to apply. */
const APPLY_EDIT_COMMAND = "mixinLens.applyEdit";

function needsEditCommand({ codeActionLiterals, appliesEdits }: Client): boolean {
  return !codeActionLiterals && appliesEdits;
}

export function commandsFor(client: Client): string[] {
  return needsEditCommand(client) ? [REINDEX_COMMAND, APPLY_EDIT_COMMAND] : [REINDEX_COMMAND];
}

/** A client that does not know `CodeAction` takes only commands, and needs `workspace/applyEdit` for them to work. */
export function actionsFor(client: Client, actions: CodeAction[]): (CodeAction | Command)[] {
  if (client.codeActionLiterals) return actions;
  if (!needsEditCommand(client)) return [];
  return actions.map(({ title, edit }) => ({ title, command: APPLY_EDIT_COMMAND, arguments: [title, edit] }));
}

export function executeCommand(connection: Connection): Handler<ExecuteCommandParams, void> {
  return async ({ client, project }, { command, arguments: [label, edit] = [] }) => {
    if (!commandsFor(client).includes(command))
      throw new ResponseError(ErrorCodes.InvalidParams, `Mixin Lens has no command ${command}.`);
    if (command === REINDEX_COMMAND) return project.reindex();
    if (!WorkspaceEdit.is(edit))
      throw new ResponseError(ErrorCodes.InvalidParams, `${command} takes a title and an edit.`);
    await connection.workspace.applyEdit({ label: String(label), edit });
  };
}
