import type { Cause } from "../../graph/context";
import { type Site, visibleSite } from "../../syntax/source-file";

/** The statement in a file or class body that set off some code in a hook or macro; without a cause, the site itself. */
export function originOf(site: Site, cause: Cause | undefined): Site {
  return cause ? originOf(cause.site, cause.outer) : site;
}

/** Whether code stands in a gem or the standard library, or in a string that one of them evaluated. */
export function isInLibrary(site: Site): boolean {
  return visibleSite(site).file.role === "library";
}

export function inProject(site: Site | undefined): boolean {
  return site !== undefined && visibleSite(site).file.role === "project";
}
