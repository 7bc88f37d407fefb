import type { CancellationToken } from "vscode-languageserver";
import type { Namespace } from "../graph/namespace";
import type { Cursor } from "../views/subject";
import type { Workspace } from "../workspace/workspace";
import { handleOf, resolveHandle } from "./handles";
import type { NamespaceHandle, NamespaceParams } from "./protocol";
import { type Session, settledCursor } from "./session";
import { pathOf } from "./uris";

export interface AskedNamespace {
  readonly workspace: Workspace;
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
  const isHandle = "namespace" in params;
  const seenFrom = isHandle ? params.namespace.seenFrom : pathOf(params.textDocument.uri);
  const workspace = await session.project.whenSettled(seenFrom, token);
  const cursor = isHandle ? undefined : await settledCursor(session, params, token);
  const namespace = isHandle
    ? resolveHandle(workspace.engine.program.graph, params.namespace)
    : cursor && atCursor(cursor);
  return namespace && { workspace, namespace, handle: handleOf(namespace, seenFrom) };
}
