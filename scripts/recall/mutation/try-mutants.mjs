import { createHash } from "node:crypto";
import { applyEdits } from "./edits.mjs";
import { readOutline } from "./outline.mjs";
import { SLIPS } from "./slips/index.mjs";

const NOT_MUTATED = /(^|\/)(test|spec|db|script|templates)\//;

/** Orders by a hash of each place, so that a change elsewhere in a project leaves the sample as it is. */
function shuffled(mutants, seed) {
  const rank = ({ line, label }) => createHash("sha1").update(`${seed} ${line.place} ${label}`).digest("hex");
  return mutants.toSorted((a, b) => rank(a).localeCompare(rank(b)));
}

function drawMutants(outline, checkedTexts, { seed, perKind }) {
  const isInProgram = ({ line }) => checkedTexts.has(line.path) && !NOT_MUTATED.test(line.path);
  return Object.entries(SLIPS).flatMap(([kind, slip]) => {
    const faults = slip(outline).filter((mutant) => mutant.witness && isInProgram(mutant));
    return shuffled(faults, seed)
      .slice(0, perKind)
      .map((mutant) => ({ ...mutant, kind }));
  });
}

function newAmong(findings, earlier) {
  const known = new Set(earlier.map(({ key }) => key));
  return findings.filter(({ key }) => !known.has(key));
}

/** Checks the `unchanged` project and some `mutants`. Each gets the `found` and `withheld` findings that it adds. */
export function tryMutants(project, sampling) {
  const texts = project.texts();
  const unchanged = project.check();
  const mutants = drawMutants(readOutline(project.root), texts, sampling).map((mutant) => {
    const { path } = mutant.line;
    const { found, withheld } = project.check(new Map([[path, applyEdits(texts.get(path), mutant.edits)]]));
    return { ...mutant, found: newAmong(found, unchanged.found), withheld: newAmong(withheld, unchanged.withheld) };
  });
  return { unchanged, mutants };
}
