import { it } from "vitest";
import { checkAgainstRuby } from "./against-ruby";
import { METHODS, randomProgram } from "./random-program";

const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 1000);

it(
  `agrees with Ruby on both chains and on every method's owner, in ${PROGRAMS} random programs`,
  { timeout: 900_000 },
  async () => {
    for (let seed = 0; seed < PROGRAMS; seed++) {
      const { text, names } = randomProgram(seed);
      await checkAgainstRuby({ "main.rb": `# seed ${seed}\n${text}` }, names, METHODS);
    }
  },
);
