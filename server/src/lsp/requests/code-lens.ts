import type { CodeLens, CodeLensParams } from "vscode-languageserver";
import { hostSummaries } from "../../views/host-summaries";
import { locationOf } from "../../views/places";
import { locateSites } from "../links";
import { ClientCommand } from "../protocol";
import type { Handler } from "../session";
import { pathOf } from "../uris";

export const codeLens: Handler<CodeLensParams, CodeLens[]> = async (
  { project, documents, settings, client },
  { textDocument },
  token,
) => {
  if (!settings.codeLens) return [];
  const path = pathOf(textDocument.uri);
  // A client that can be told to ask again need not wait for indexing.
  const workspace = await (client.refreshesCodeLenses ? project.soon(path, token) : project.whenSettled(path, token));
  const graph = workspace?.engine.program.graph;
  const file = workspace?.file(path);
  if (!graph || !file) return [];
  return hostSummaries(graph, file).map(({ declaration, title, mixings }) => {
    const { uri, range } = documents.locate(locationOf(declaration));
    const locations = locateSites(documents, mixings);
    return {
      range,
      command: client.isExtension
        ? { title, command: ClientCommand.showLocations, arguments: [uri, range.start, locations] }
        : { title, command: "" },
    };
  });
};
