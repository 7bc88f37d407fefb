import type { Outline } from "../syntax/outline";

/** The outlines of the strings that loading evaluates, kept from one load to the next. */
export class EvaluatedStrings {
  private used = new Map<string, Outline>();
  private earlier = new Map<string, Outline>();

  constructor(private readonly outliner: (source: string) => Outline) {}

  outline(source: string): Outline {
    const outline = this.used.get(source) ?? this.earlier.get(source) ?? this.outliner(source);
    this.used.set(source, outline);
    return outline;
  }

  /** Forgets those that were not asked for since the last call, unless none was. */
  dropUnused(): void {
    if (this.used.size === 0) return;
    this.earlier = this.used;
    this.used = new Map();
  }
}
