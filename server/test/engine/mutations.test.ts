import { expect, it } from "vitest";
import { randomProgram } from "../loader/random-program";
import { engineFor } from "../support/project";
import { seeded } from "../support/random";
import { mutate, PROGRAMS, results } from "./edits";

const MUTANTS = Number(process.env.RANDOM_PROGRAMS ?? 2000);

it(`neither throws nor hangs on ${MUTANTS} truncated and mutated programs`, { timeout: 600_000 }, () => {
  for (let seed = 0; seed < MUTANTS; seed++) {
    const random = seeded(seed);
    let text = random.chance(0.85) ? random.pick(PROGRAMS) : randomProgram(seed).text;
    for (let round = random.below(4); round >= 0; round--) text = mutate(text, random, true);
    expect(() => results(engineFor({ "main.rb": text })), `seed ${seed}:\n${text}`).not.toThrow();
  }
});

it(
  "owns up to the doubt in all that it reports of working code, while a half-typed line does not parse",
  { timeout: 600_000 },
  () => {
    let broken = 0;
    for (const program of PROGRAMS.filter((_, index) => index % 2 === 1)) {
      const lines = program.split("\n");
      lines.forEach((line, index) => {
        for (let length = line.search(/\S/) + 1; length > 0 && length < line.length; length += 3) {
          const text = lines.with(index, line.slice(0, length)).join("\n");
          const engine = engineFor({ "main.rb": text });
          if (engine.files()[0].outline.damage.length === 0) continue;
          broken++;
          const loud = results(engine).findings.filter(({ severity }) => /error|warning/.test(severity));
          const isDoubted = ({ severity, message }) =>
            severity === "warning" && message.includes("unless the code that did not parse");
          expect(
            loud.filter((finding) => !isDoubted(finding)),
            text,
          ).toEqual([]);
        }
      });
    }
    expect(broken).toBeGreaterThan(PROGRAMS.length);
  },
);
