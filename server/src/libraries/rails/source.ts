import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { type Site, type SourceFile, visibleSite } from "../../syntax/source-file";

/** The folders of Rails' gems, installed or in a checkout. */
const RAILS_FOLDER =
  /\/(active(record|model|support|job|storage)|action(pack|view|mailer|mailbox|cable|text)|railties)(-\d[^/]*)?\/(lib|app)\//;

const answers = new WeakMap<SourceFile, boolean>();

/** Whether code is Rails' own, and not a gem's or the project's. */
export function isInRails(site: Site | undefined): boolean {
  if (!site) return false;
  const { file } = visibleSite(site);
  let answer = answers.get(file);
  if (answer === undefined) answers.set(file, (answer = RAILS_FOLDER.test(file.path)));
  return answer;
}

/** False for a stand-in, and for a class of Rails that only the project's own patches open. */
export function hasRailsSource({ declarations }: Namespace): boolean {
  return declarations.some(isInRails);
}

/** Whether a call goes to Rails, as far as its method tells: there is none without Rails' source. */
export function goesToRails(method: Method | undefined): boolean {
  return !method || isInRails(method.site);
}
