import type { Site } from "./source-file";

/** Whether one piece of code is another, or a part of it. */
export function liesWithin(inner: Site, outer: Site): boolean {
  return inner.file === outer.file && outer.node.start <= inner.node.start && inner.node.end <= outer.node.end;
}
