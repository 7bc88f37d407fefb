import {
  SymbolKind,
  type TypeHierarchyItem,
  type TypeHierarchyPrepareParams,
  type TypeHierarchySubtypesParams,
  type TypeHierarchySupertypesParams,
} from "vscode-languageserver";
import type { Namespace } from "../../graph/namespace";
import { visibleSite } from "../../syntax/source-file";
import { type Relative, subtypesOf, supertypesOf } from "../../views/hierarchy";
import { declarationOf, libraryOf, locationOf } from "../../views/places";
import { namespaceAround } from "../../views/subject";
import { type Documents, rangeOf } from "../documents";
import { handleOf, resolveHandle } from "../handles";
import type { NamespaceHandle } from "../protocol";
import { type Handler, settledCursor } from "../session";
import { pathOf } from "../uris";

/** An item needs a place. One that has no source, such as `Comparable`, stands where the project names it. */
function toItems(
  documents: Documents,
  seenFrom: string | undefined,
  { namespace, relation, mention }: Relative,
): TypeHierarchyItem[] {
  const site = declarationOf(namespace) ?? mention;
  if (!site) return [];
  const { file, node } = visibleSite(site);
  const { uri, range } = documents.locate(locationOf(site));
  return [
    {
      name: namespace.label,
      kind: namespace.kind === "module" ? SymbolKind.Module : SymbolKind.Class,
      detail: [relation, namespace.origin === "unresolved" ? "not found" : libraryOf(namespace)]
        .filter(Boolean)
        .join(" · "),
      uri,
      range: rangeOf({ file, start: node.start, end: node.end }),
      selectionRange: range,
      data: handleOf(namespace, seenFrom),
    },
  ];
}

export const prepareTypeHierarchy: Handler<TypeHierarchyPrepareParams, TypeHierarchyItem[] | null> = async (
  session,
  params,
  token,
) => {
  const cursor = await settledCursor(session, params, token);
  const namespace = cursor && namespaceAround(cursor);
  const node = cursor?.file.nodesAt(cursor.offset).at(-1);
  return namespace
    ? toItems(session.documents, cursor.file.path, {
        namespace,
        relation: "",
        mention: node && { file: cursor.file, node },
      })
    : null;
};

function relatives(
  find: (namespace: Namespace) => Relative[],
): Handler<TypeHierarchySupertypesParams | TypeHierarchySubtypesParams, TypeHierarchyItem[] | null> {
  return async ({ project, documents }, { item }, token) => {
    const handle = (item.data as NamespaceHandle | undefined) ?? { label: item.name, seenFrom: pathOf(item.uri) };
    const namespace = resolveHandle((await project.whenSettled(handle.seenFrom, token)).engine.program.graph, handle);
    return namespace ? find(namespace).flatMap((relative) => toItems(documents, handle.seenFrom, relative)) : null;
  };
}

export const supertypes = relatives(supertypesOf);
export const subtypes = relatives(subtypesOf);
