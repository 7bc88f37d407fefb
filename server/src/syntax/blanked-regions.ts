import type { Node, Span } from "./nodes";

/** The regions that were blanked to make the rest of a text parse. Each left one identifier at its start. */
export class BlankedRegions {
  /** Those that have no `unparsed` node yet. */
  private readonly unmarked: Set<Span>;

  constructor(regions: readonly Span[]) {
    this.unmarked = new Set(regions);
  }

  /** The node for a region that starts in a stretch of the text, once for each region. */
  takeIn(start: number, end: number): Node | undefined {
    if (this.unmarked.size === 0) return undefined;
    for (const region of this.unmarked) {
      if (region.start >= start && region.start < end && this.unmarked.delete(region))
        return { kind: "unparsed", start: region.start, end: region.end };
    }
    return undefined;
  }
}
