import { type Site, visibleSite } from "../syntax/source-file";
import { lineOf } from "../views/places";
import { shownPath } from "./working-directory";

/** The file of a site as the commands print it. A library's lies elsewhere, and keeps its full path. */
export function shownFile(site: Site): string {
  const { path, role } = visibleSite(site).file;
  return role === "project" ? shownPath(path) : path;
}

/** `app/models/order.rb:3` */
export function shownPlace(site: Site): string {
  return `${shownFile(site)}:${lineOf(site)}`;
}
