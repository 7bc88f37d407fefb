import { distance } from "fastest-levenshtein";

/** The valid name that a mistaken one most likely means. One that holds it whole, or that it holds, is nearer than any other. */
export function nearestName(word: string, valid: readonly string[]): string {
  const wanted = word.toLowerCase();
  const cost = (name: string): number => {
    const edits = distance(wanted, name.toLowerCase());
    return edits === Math.abs(wanted.length - name.length) && wanted.length > 2 ? edits / 4 : edits;
  };
  return valid.reduce((best, name) => (cost(name) < cost(best) ? name : best));
}
