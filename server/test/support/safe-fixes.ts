import { expect } from "vitest";
import { applyFix } from "./fixes";
import { allFindings, engineFor } from "./project";
import { runRuby } from "./ruby";

const MAX_ROUNDS = 8;
const SWITCH = /# rubocop:(disable|enable) (\S+)/g;

const problemsIn = (files) => allFindings(engineFor(files)).filter(({ severity }) => /error|warning/.test(severity));
const shown = (files) =>
  Object.entries(files)
    .map(([path, text]) => `#- ${path}\n${text}`)
    .join("");

/** What a reviewer would object to in the change from one text to another. */
export function reviewFaults(before, after) {
  const lines = after.split(/\r?\n/);
  const longest = Math.max(120, ...before.split(/\r?\n/).map((line) => line.length + 2));
  const comments = (before.match(/# [^\r\n]*/g) ?? []).filter((comment) => !comment.startsWith("# rubocop:"));
  const open = new Set();
  const unpaired = [...after.matchAll(SWITCH)].filter(([, action, cop]) =>
    action === "enable" ? !open.delete(cop) : open.has(cop) || !open.add(cop),
  );
  const appears = (pattern) => pattern.test(after) && !pattern.test(before);
  return [
    ...comments.filter((comment) => !after.includes(comment)).map((comment) => `lost: ${comment}`),
    ...lines.filter((line) => line.length > longest).map((line) => `too long: ${line}`),
    ...unpaired.map(([comment]) => `unpaired: ${comment}`),
    ...[...open].map((cop) => `never enabled again: ${cop}`),
    ...(appears(/rubocop:disable.*\s+# rubocop:enable/) ? ["a disable and enable around nothing"] : []),
    ...(appears(/class << self(\s|;|#.*|private)*\bend\b/) ? ["an empty class << self"] : []),
    ...(appears(/\b_\w*\.extend/) ? ["a parameter that is marked as unused is used"] : []),
    ...(before.includes("\r\n") && appears(/(?<!\r)\n/) ? ["mixed line ends"] : []),
  ];
}

/** Applies a fix, and then what `--fix` would apply. */
function fixedFrom(files, first) {
  let fixed = applyFix(files, first);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const problems = problemsIn(fixed);
    const next = problems.map((finding) => finding.fixes?.()[0]).find((fix) => fix?.safe);
    if (!next) return { fixed, isClean: problems.length === 0 };
    fixed = applyFix(fixed, next);
  }
  throw new Error(`fixing does not converge:\n${shown(fixed)}`);
}

/**
 * Takes a program that prints what its working parts do and then fails, and tries every safe fix of its findings in
 * real Ruby. Each must keep what was printed, and the program must then run to its end; with `expected`, it must print
 * just that. Every fix, safe or not, must pass `reviewFaults`. Returns the titles of the safe ones, and whether `--fix`
 * would apply any.
 */
export async function checkSafeFixes(files, expected = undefined) {
  const offers = problemsIn(files).map((finding) => finding.fixes?.() ?? []);
  const fixes = [...new Map(offers.flat().map((fix) => [fix.title, fix])).values()];
  for (const fix of fixes) {
    const fixed = applyFix(files, fix);
    const faults = Object.keys(files).flatMap((path) => reviewFaults(files[path], fixed[path]));
    expect(faults, `${fix.title}\n${shown(files)}\nbecame\n${shown(fixed)}`).toEqual([]);
  }
  const safe = fixes.filter((fix) => fix.safe);
  const before = safe.length > 0 ? await runRuby(files) : undefined;
  for (const fix of safe) {
    const { fixed, isClean } = fixedFrom(files, fix);
    // The next fix could paper over what this one broke, and in the editor it comes alone.
    const alone = applyFix(files, fix);
    if (shown(alone) !== shown(fixed))
      expect((await runRuby(alone)).output.slice(0, before.output.length), shown(alone)).toBe(before.output);
    const after = await runRuby(fixed);
    const context = `${fix.title}\n${shown(files)}\nbecame\n${shown(fixed)}`;
    expect(after.output.slice(0, before.output.length), context).toBe(before.output);
    if (!isClean) continue;
    expect(after.error, context).toBeUndefined();
    if (expected !== undefined) expect(after.output, context).toBe(expected);
  }
  return {
    isFound: offers.length > 0,
    isFixed: offers.some(([first]) => first?.safe),
    titles: safe.map(({ title }) => title),
  };
}
