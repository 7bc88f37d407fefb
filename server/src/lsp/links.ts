import type { Location } from "vscode-languageserver";
import type { Site } from "../syntax/source-file";
import { locationOf } from "../views/places";
import type { Documents } from "./documents";

/** A link that runs a command of the extension. */
export function commandUri(command: string, argument: unknown): string {
  return `command:${command}?${encodeURIComponent(JSON.stringify([argument]))}`;
}

/** A link that opens a file at a line and column. */
export function siteUri(documents: Documents, site: Site): string {
  const {
    uri,
    range: { start },
  } = documents.locate(locationOf(site));
  return `${uri}#L${start.line + 1},${start.character + 1}`;
}

/** Where some sites are, each place once: a hook's one `def` makes a method for every host. */
export function locateSites(documents: Documents, sites: readonly (Site | undefined)[]): Location[] {
  const places = sites.flatMap((site) => (site ? [locationOf(site)] : []));
  return [...new Map(places.map((place) => [`${place.start} ${place.file.path}`, place])).values()].map((place) =>
    documents.locate(place),
  );
}
