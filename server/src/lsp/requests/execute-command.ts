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
import { SHOW_EDITS_COMMAND, showEdits } from "../show-edits";

/** Takes a title, a `WorkspaceEdit` that the server then asks the client to apply, and the places to show after that. */
const APPLY_EDIT_COMMAND = "mixinLens.applyEdit";

function needsEditCommand({ codeActionLiterals, appliesEdits }: Client): boolean {
  return !codeActionLiterals && appliesEdits;
}

export function commandsFor(client: Client): string[] {
  return [REINDEX_COMMAND, needsEditCommand(client) ? APPLY_EDIT_COMMAND : SHOW_EDITS_COMMAND];
}

/** A client that does not know `CodeAction` takes only commands, and needs `workspace/applyEdit` for them to work. */
export function actionsFor(client: Client, actions: CodeAction[]): (CodeAction | Command)[] {
  if (client.codeActionLiterals) return actions;
  if (!needsEditCommand(client)) return [];
  return actions.map(({ title, edit, command }) => ({
    title,
    command: APPLY_EDIT_COMMAND,
    arguments: [title, edit, ...(command?.arguments ?? [])],
  }));
}

export function executeCommand(connection: Connection): Handler<ExecuteCommandParams, void> {
  return async (session, { command, arguments: args = [] }) => {
    const { client, project } = session;
    if (!commandsFor(client).includes(command))
      throw new ResponseError(ErrorCodes.InvalidParams, `Mixin Lens has no command ${command}.`);
    if (command === REINDEX_COMMAND) return project.reindex();
    if (command === SHOW_EDITS_COMMAND) return showEdits(connection, session, args);
    const [label, edit, ...places] = args;
    if (!WorkspaceEdit.is(edit))
      throw new ResponseError(ErrorCodes.InvalidParams, `${command} takes a title and an edit.`);
    const result = await connection.workspace.applyEdit({ label: String(label), edit });
    if (result?.applied) await showEdits(connection, session, places);
  };
}
