import { inProject } from "../semantics/loading/origins";
import { type Site, visibleSite } from "../syntax/source-file";
import { lineOf } from "../views/places";
import { shownPath } from "./working-directory";

/** All that stands before a library's file as `require` names it. */
const LOAD_PATH = /^.*\/(?:lib\/ruby\/(?:vendor_ruby\/)?(?:\d[\d.]*\/)?(?!gems\/)|lib\/(?!ruby\/))/;

/** The file of a site as the commands print it. A library's lies elsewhere, and keeps its full path. */
export function shownFile(site: Site): string {
  const { path, role } = visibleSite(site).file;
  return role === "project" ? shownPath(path) : path;
}

/** `app/models/order.rb:3` */
export function shownPlace(site: Site): string {
  return `${shownFile(site)}:${lineOf(site)}`;
}

/** `active_record/base.rb:282` for a library's file. */
export function shortPlace(site: Site): string {
  return inProject(site) ? shownPlace(site) : shownPlace(site).replace(LOAD_PATH, "");
}
