import { HOLE } from "./value";

/** Tests names against one with holes, such as that of `define_method("#{x}_changed?")`. */
export function namePattern(name: string): (candidate: string) => boolean {
  if (!name.includes(HOLE)) return (candidate) => candidate === name;
  const [head = "", ...inner] = name.split(HOLE);
  const tail = inner.pop() ?? "";
  return (candidate) => {
    if (!candidate.startsWith(head) || !candidate.endsWith(tail)) return false;
    let position = head.length;
    for (const part of inner) {
      const found = candidate.indexOf(part, position);
      if (found < 0) return false;
      position = found + part.length;
    }
    return position <= candidate.length - tail.length;
  };
}

/** Whether a name with holes shows enough of itself to tell names apart. `"#{name}="` does not. */
export function hasLiteralPart(name: string): boolean {
  return /[\p{L}\p{N}]/u.test(name.replaceAll(HOLE, ""));
}

/** A method's name without its `=`, `?` or `!`. */
export function stemOf(name: string): string {
  return name.replace(/[=?!]$/, "");
}
