import type { CancellationToken } from "vscode-languageserver";
import type { Namespace } from "../graph/namespace";
import type { Program } from "../semantics/program";
import type { Cursor } from "../views/subject";
import { handleOf, resolveHandle } from "./handles";
import type { NamespaceHandle, NamespaceParams } from "./protocol";
import { type Session, settledCursor } from "./session";

export interface AskedNamespace {
  readonly program: Program;
  readonly namespace: Namespace;
  readonly handle: NamespaceHandle;
}

/** The class or module that a request of the extension is about: the one that it names, or the one at its cursor. */
export async function askedNamespace(
  session: Session,
  params: NamespaceParams,
  token: CancellationToken,
  atCursor: (cursor: Cursor) => Namespace | undefined,
): Promise<AskedNamespace | undefined> {
  if ("namespace" in params) {
    const { seenFrom } = params.namespace;
    const { program } = (await session.project.whenSettled(seenFrom, token)).engine;
    const namespace = resolveHandle(program.graph, params.namespace);
    return namespace && { program, namespace, handle: handleOf(namespace, seenFrom) };
  }
  const cursor = await settledCursor(session, params, token);
  const namespace = cursor && atCursor(cursor);
  return namespace && { program: cursor.program, namespace, handle: handleOf(namespace, cursor.file.path) };
}
