// Rewrites copies of real libraries, loads them in real Ruby, and compares what they define with the originals.
// Usage: prove-fixes.mjs [--keep DIR] [--only TRIAL] [LOADER.rb...]. DIR gets the rewritten copies, to read or diff.
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { LOADERS, publicMethods, reflect } from "./library-sets.mjs";
import { refactorings, rewriteCopy, safeFixes, safeMoves } from "./rewrite-copy.mjs";

const toConcern = refactorings("module", ({ title }) => title.endsWith("Concern"));
const toPlain = refactorings("module", ({ title }) => title.endsWith("plain module"));

/** Each starts from the original sources, and is compared after each of its steps. */
const TRIALS = {
  fixes: { "every safe fix": safeFixes },
  concern: { "every conversion to a Concern": toConcern, "and back": toPlain },
  plain: { "every conversion to a plain module": toPlain, "and back": toConcern },
  moves: { "every safe move into ClassMethods": safeMoves },
};

/** A module has these for as long as it is a Concern or has a hook. */
const MACHINERY = ["included", "extended", "prepended", "append_features", "prepend_features", "class_methods"];

function differences(before, after, { mayGain }) {
  return Object.entries(before).flatMap(([side, old]) => {
    const now = after[side];
    if (!now) return [`${side} is gone`];
    const only = (names, others) =>
      names.filter((name) => !others.has(name) && !(side.endsWith(".") && MACHINERY.includes(name)));
    const chain = ({ ancestors }) =>
      ancestors
        .filter((name) => name !== "ActiveSupport::Concern" && (!mayGain || old.ancestors.includes(name)))
        .join();
    return [
      ...only(old.methods, new Set(now.methods)).map((name) => `${side}${name} is lost`),
      ...(mayGain ? [] : only(now.methods, new Set(old.methods))).map((name) => `${side}${name} is new`),
      ...(chain(old) === chain(now) ? [] : [`${side} has other ancestors`]),
    ];
  });
}

const { values, positionals } = parseArgs({
  options: { keep: { type: "string" }, only: { type: "string" } },
  allowPositionals: true,
});
let applied = 0;
for (const loader of positionals.length > 0 ? positionals : LOADERS) {
  const { name, source } = reflect(loader);
  const original = publicMethods(loader, source);
  console.log(
    `${name}: ${original.loaded.length} files, ${Object.keys(original.sides).length / 2} classes and modules`,
  );
  if (values.keep) cpSync(source, join(values.keep, name, "original"), { recursive: true });
  for (const [trial, steps] of Object.entries(TRIALS).filter(([each]) => each === (values.only ?? each))) {
    const copy = `${source}-${trial}`;
    cpSync(source, copy, { recursive: true });
    // Without its gemspec, nothing says that a library has users who may call what its own code does not.
    for (const library of readdirSync(copy).filter((entry) => !entry.endsWith(".rb")))
      writeFileSync(join(copy, library, `${library}.gemspec`), "");
    for (const [index, [step, findOffers]] of Object.entries(steps).entries()) {
      const { fixes, changed } = await rewriteCopy(copy, findOffers);
      applied += fixes.length;
      if (values.keep) cpSync(copy, join(values.keep, name, `${trial}-${index + 1}`), { recursive: true });
      const { loaded, sides } = publicMethods(loader, copy);
      // Handing class methods to the hosts is what a move is for.
      const faults = [
        ...changed.filter((path) => !loaded.includes(path)).map((path) => `${path} was not loaded`),
        ...differences(original.sides, sides, { mayGain: trial === "moves" }),
      ];
      console.log(
        `  ${step}: ${fixes.length} applied (${fixes.filter(({ safe }) => !safe).length} unsafe) in ${changed.length} files, ${faults.length} differences`,
      );
      for (const fault of faults.slice(0, 20)) console.log(`    ${fault}`);
      if (faults.length > 0) process.exitCode = 1;
    }
  }
}
if (applied === 0 && !values.only) throw new Error("nothing was offered, so nothing was proven");
