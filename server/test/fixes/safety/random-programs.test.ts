import { expect, test } from "vitest";
import { seeded } from "../../support/random";
import { runRuby } from "../../support/ruby";
import { checkSafeFixes } from "../../support/safe-fixes";
import { programWithBug } from "./programs";

const FIRST_SEED = Number(process.env.FIX_FIRST_SEED ?? 0);
const SEEDS = Number(process.env.FIX_SEEDS ?? 120);

test(`safe fixes keep what works, in ${SEEDS} random programs`, { timeout: SEEDS * 1000 }, async () => {
  let [working, fixed, tried] = [0, 0, 0];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const { files, meant } = programWithBug(seeded(seed));
    // Some features exclude each other.
    const { output, error } = await runRuby(meant);
    if (error) continue;
    working++;
    const { isFixed, titles } = await checkSafeFixes(files, output).catch((fault) => {
      fault.message = `FIX_FIRST_SEED=${seed}: ${fault.message}`;
      throw fault;
    });
    fixed += Number(isFixed);
    tried += titles.length;
  }
  if (process.env.FIX_SEEDS) console.log(`${working} programs, ${fixed} fixed by --fix, ${tried} safe fixes run`);
  // A product that called nothing safe would pass all the rest.
  expect(working).toBeGreaterThanOrEqual(Math.floor(SEEDS * 0.8));
  expect(fixed).toBeGreaterThanOrEqual(Math.floor(working * 0.3));
});
