// floors.json has the lowest recall that each standard project may show. A floor is a percentage and not a count,
// because the number of bugs that can be planted changes with Debian's updates.
import { readFileSync, writeFileSync } from "node:fs";
import { countCaught } from "./print-recall.mjs";

const FLOORS = new URL("floors.json", import.meta.url);
const readFloors = () => JSON.parse(readFileSync(FLOORS, "utf8"));

/** The percentage that was caught in each project, rounded down to a tenth. */
function recallByProject(results) {
  const projects = [...new Set(results.map(({ project }) => project))];
  return Object.fromEntries(
    projects.map((name) => {
      const own = results.filter(({ project }) => project === name);
      return [name, Math.floor((1000 * countCaught(own)) / own.length) / 10];
    }),
  );
}

/** Sets the exit status by the floors of a measure ("canaries" or "mutants") and by `--min`. */
export function holdToFloors(measure, results, { isStandard, update, min = 0 }) {
  const recall = recallByProject(results);
  if (update) writeFileSync(FLOORS, `${JSON.stringify({ ...readFloors(), [measure]: recall }, null, 2)}\n`);
  const floors = isStandard ? readFloors()[measure] : {};
  for (const project of Object.keys({ ...floors, ...recall })) {
    const floor = Math.max(floors[project] ?? 0, min);
    const measured = recall[project] ?? 0;
    if (measured >= floor) continue;
    console.log(`Recall in ${project} is ${measured}%, below its floor of ${floor}%. --verbose lists what was missed.`);
    process.exitCode = 1;
  }
}
