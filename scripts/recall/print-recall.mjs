// A result is one bug: whether it was `caught`, and the fields by which results are grouped.

export function countCaught(results) {
  return results.filter(({ caught }) => caught).length;
}

function printRecall(title, results) {
  const caught = countCaught(results);
  console.log(`${title.padEnd(36)}${caught}/${results.length} (${Math.round((100 * caught) / results.length)}%)`);
}

/** Prints the recall for each value of some fields, and then that of all results. */
export function printSummary(title, results, fields) {
  for (const field of fields) {
    for (const value of [...new Set(results.map((result) => result[field]))].sort()) {
      const group = results.filter((result) => result[field] === value);
      printRecall(value, group);
    }
    console.log();
  }
  printRecall(title, results);
}

/** Why a bug was missed, given the findings that were withheld for it. */
export function describeMiss(withheld) {
  if (withheld.length === 0) return "nothing withheld";
  return `withheld at ${withheld[0].place} (${withheld[0].doubts.join(", ")})`;
}
