import { distance } from "fastest-levenshtein";

/** The valid name that a mistaken one most likely means. A name that was cut short, as `info` is, counts as near. */
export function nearestName(word: string, valid: readonly string[]): string {
  const wanted = word.normalize("NFKC").toLowerCase();
  const cost = (name: string): number => {
    const other = name.toLowerCase();
    return distance(wanted, other) / (wanted.length > 2 && other.includes(wanted) ? 4 : 1);
  };
  return valid.reduce((best, name) => (cost(name) < cost(best) ? name : best));
}
