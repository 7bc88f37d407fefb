import type { Evidence } from "../evidence/finding";
import { firstLineOf } from "../evidence/locations";
import { type Run, onePerClass } from "../semantics/state/runs";
import type { Site } from "../syntax/source-file";
import { named } from "./wording";

const MAX_EVIDENCE = 5;

export function atSite(site: Site, message: string): Evidence {
  return { at: firstLineOf(site), message };
}

/** "`Order` changes it here", once for each class. The place of the finding itself is left out. */
export function atRuns(runs: readonly Run[], does: string, reported: Site): Evidence[] {
  return onePerClass(runs)
    .filter(({ site }) => site.node !== reported.node)
    .slice(0, MAX_EVIDENCE)
    .map(({ subject, site }) => atSite(site, `${named(subject)} ${does} here`));
}
