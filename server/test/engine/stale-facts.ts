import { watchReads } from "../../src/dependencies";

const isPlain = (value) => Object.getPrototypeOf(value) === Object.prototype;
/** A node or a method is the graph's own, and one that looks the same is no substitute. */
const hasIdentity = (value) => ("kind" in value && "start" in value) || "replaced" in value;

/** Where two results of a query differ, as a path of fields. */
function differenceBetween(a, b, seen) {
  if (a === b || (typeof a === "function" && typeof b === "function")) return undefined;
  if (!a || !b || typeof a !== "object" || typeof b !== "object") return "";
  if (seen.has(a)) return undefined;
  seen.add(a);
  if (a instanceof Map || a instanceof Set) return differenceBetween([...a], [...b], seen);
  if (Array.isArray(a) ? a.length !== b.length : !isPlain(a) || hasIdentity(a)) return "";
  for (const field of new Set([...Object.keys(a), ...Object.keys(b)])) {
    // A copy of a record keeps the time that it had. Only the order of times has a meaning.
    const inner = field === "time" ? undefined : differenceBetween(a[field], b[field], seen);
    if (inner !== undefined) return `.${field}${inner}`;
  }
  return undefined;
}

/**
 * Runs the query of each fact that was kept across the last edit, and names those that give something else now. Few
 * wrong facts would change a finding, so this is the sharper test.
 */
export function staleFacts(program) {
  const { facts = new Map(), revision } = program.facts ?? {};
  const all = [...facts.values()].flatMap((byKey) => [...byKey.values()]);
  const kept = all.filter(({ checkedAt, changedAt }) => checkedAt === revision && changedAt < revision);
  return kept.flatMap(({ query, key, value, reads, manyReads }) => {
    if (reads.length === 0 && !manyReads) return [];
    watchReads(new Set());
    const difference = differenceBetween(value, query(program, key), new Set());
    watchReads(undefined);
    return difference === undefined ? [] : `${query.name}${difference}`;
  });
}
