import { expect } from "vitest";
import { applyEdits } from "../../src/fixes/editing/edits";
import { allFindings, engineFor, outliner, relativePath, splitFiles } from "./project";
import { runRuby } from "./ruby";

const MAX_ROUNDS = 10;

const findingsIn = (files) => allFindings(engineFor(files)).filter(({ severity }) => severity !== "hint");
const describe = ({ rule, severity, at }) => `${severity} ${rule} at ${at.file.slice(at)}`;

/** The files of a fixture after a fix. It must add no syntax error. */
export function applyFix(files, fix) {
  const fixed = { ...files };
  for (const [file, text] of applyEdits(fix.edits)) {
    expect(outliner.outline(text).damage, `the fix should add no syntax error:\n${text}`).toEqual([]);
    fixed[relativePath(file)] = text;
  }
  return fixed;
}

/** The first finding of a fixture that has a fix, among those that `rule`, `severity` and `on` (its underlined text) allow. */
function offerIn(files, { rule, severity, on, title = "" }) {
  for (const finding of allFindings(engineFor(files))) {
    const wanted =
      (!rule || finding.rule === rule) &&
      (severity ? finding.severity === severity : finding.severity !== "hint") &&
      (!on || finding.at.file.slice(finding.at) === on);
    const fix = wanted && finding.fixes?.().find((each) => each.title.includes(title));
    if (fix) return { finding, fix };
  }
  return undefined;
}

/** `after` lists only the files that change. */
export function expectFiles(actual, before, after) {
  expect(actual).toEqual({ ...before, ...splitFiles(after) });
}

/**
 * Applies the first fix of a fixture's first finding, and checks that:
 *
 * - the result is exactly `after`, which need list only the files that change;
 * - the fix is marked as `safe` says (default: true);
 * - the finding goes, and no finding or syntax error is added;
 * - fixing what is left comes to an end, and the program then runs in real Ruby, printing `output` if that is given;
 * - if the program ran before and the fix is safe, it prints the same.
 *
 * `rule`, `severity` and `on` (the underlined text) choose another finding, and `title` (a part of it) another fix.
 * `uncovers` is a true finding that the fix brings to light. `runs: false` is for a fixture that needs a library which the tests lack.
 */
export async function checkFix(before, after, options = {}) {
  const { safe = true, output, runs = true } = options;
  const files = splitFiles(before);
  const offer = offerIn(files, options);
  expect(offer, "a finding should offer the fix").toBeDefined();
  let fixed = applyFix(files, offer.fix);
  expectFiles(fixed, files, after);
  expect(offer.fix.safe, "whether the fix is marked safe").toBe(safe);

  const earlier = findingsIn(files).map(describe);
  const later = findingsIn(fixed).map(describe);
  const count = (list, each) => list.filter((other) => other === each).length;
  expect(
    later.filter((each) => count(later, each) > count(earlier, each)),
    "the fix should add no finding",
  ).toEqual(options.uncovers ? [options.uncovers] : []);
  if (offer.finding.severity === "hint")
    expect(later.length, "the failing call should go").toBeLessThan(earlier.length);
  else
    expect(count(later, describe(offer.finding)), "the finding should go").toBeLessThan(
      count(earlier, describe(offer.finding)),
    );

  for (let round = 0; ; round++) {
    const next = offerIn(fixed, { severity: "error" }) ?? offerIn(fixed, { severity: "warning" });
    if (!next) break;
    expect(round, "fixing should converge").toBeLessThan(MAX_ROUNDS);
    fixed = applyFix(fixed, next.fix);
  }
  if (!runs) return;
  const [old, result] = [await runRuby(files), await runRuby(fixed)];
  expect(result.error, "the fixed program should run").toBeUndefined();
  if (output !== undefined) expect(result.output).toBe(output);
  if (safe && !old.error && output === undefined)
    expect(result.output, "a safe fix should keep what the program prints").toBe(old.output);
}

/** A fixture with a finding, for which no fix (with `title`, if that is given) is offered. */
export function checkNoFix(fixture, options = {}) {
  const files = splitFiles(fixture);
  expect(
    findingsIn(files).filter(({ rule }) => !options.rule || rule === options.rule),
    "the fixture should draw a finding",
  ).not.toEqual([]);
  expect(offerIn(files, options)?.fix.title).toBeUndefined();
}
