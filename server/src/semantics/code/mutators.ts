const MUTATORS = new Set([
  "<<",
  "push",
  "append",
  "unshift",
  "prepend",
  "insert",
  "concat",
  "add",
  "add?",
  "store",
  "update",
  "replace",
  "fill",
  "delete",
  "delete_at",
  "delete_if",
  "keep_if",
  "clear",
  "pop",
  "shift",
]);

/** Whether a method changes an array, hash, set or string in place, or is a writer. */
export function isMutator(name: string): boolean {
  return (
    MUTATORS.has(name) ||
    (name.endsWith("!") && name !== "!") ||
    (name.endsWith("=") && /[\p{L}\p{N}_\]]=$/u.test(name))
  );
}
