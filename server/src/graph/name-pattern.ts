import { HOLE } from "./value";

/** Tests names against one with holes, such as that of `define_method("#{x}_changed?")`. */
export function namePattern(name: string): (candidate: string) => boolean {
  let pattern: RegExp | undefined;
  const escaped = (part: string): string =>
    part.replace(/[^\p{L}\p{N}_]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
  return (candidate) => (pattern ??= new RegExp(`^${name.split(HOLE).map(escaped).join(".*")}$`, "u")).test(candidate);
}

/** Whether a name with holes shows enough of itself to tell names apart. `"#{name}="` does not. */
export function hasLiteralPart(name: string): boolean {
  return /[\p{L}\p{N}]/u.test(name.replaceAll(HOLE, ""));
}

/** A method's name without its `=`, `?` or `!`. */
export function stemOf(name: string): string {
  return name.replace(/[=?!]$/, "");
}
