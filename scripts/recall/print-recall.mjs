// A result is one bug: whether it was `caught`, and the fields by which results are grouped.

export function countCaught(results) {
  return results.filter(({ caught }) => caught).length;
}

export function printRecall(title, results) {
  const caught = countCaught(results);
  console.log(`${title.padEnd(36)}${caught}/${results.length} (${Math.round((100 * caught) / results.length)}%)`);
}

/** Prints a line for each value of a field. */
export function printRecallBy(field, results) {
  for (const value of [...new Set(results.map((result) => result[field]))].sort()) {
    printRecall(
      value,
      results.filter((result) => result[field] === value),
    );
  }
}
