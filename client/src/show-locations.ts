import { commands } from "vscode";
import type { LanguageClient, Location, Position } from "vscode-languageclient/node";

/** Peeks at some locations. VS Code's own command for it takes its classes, and not the protocol's plain objects. */
export async function showLocations(
  client: LanguageClient,
  uri: string,
  position: Position,
  locations: Location[],
): Promise<void> {
  const convert = client.protocol2CodeConverter;
  await commands.executeCommand(
    "editor.action.showReferences",
    convert.asUri(uri),
    convert.asPosition(position),
    locations.map((each) => convert.asLocation(each)),
  );
}
