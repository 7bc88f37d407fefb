import type { Namespace } from "../../graph/namespace";
import { SIGHTED_CALLS } from "../../syntax/roles";
import { mentionsAsCall } from "../code/macro-arguments";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import type { Mention } from "./name-index";

/** The calls of one name, in the order of paths and then of the text. A unit is resolved only when its calls are wanted. */
export class NamedCalls {
  private readonly mentions: readonly Mention[];
  private everyCall: readonly CallUse[] | undefined;
  /** For each class that may receive one, the positions in `mentions`. */
  private positions: Map<Namespace, number[]> | undefined;

  constructor(
    private readonly program: Program,
    private readonly name: string,
  ) {
    this.mentions = mentionsAsCall(program, name);
  }

  get all(): readonly CallUse[] {
    return (this.everyCall ??= this.mentions.flatMap((mention) => this.callsIn(mention)));
  }

  get isEmpty(): boolean {
    return !this.some(() => true);
  }

  /** The classes in which their lookups start, where we know them, and maybe a few more. */
  get lookups(): Iterable<Namespace> {
    return this.byLookup().keys();
  }

  /** Like `all.some`, but it resolves no further than it must. */
  some(test: (call: CallUse) => boolean | undefined): boolean {
    return this.mentions.some((mention) => this.callsIn(mention).some(test));
  }

  /** Those with a known receiver whose class passes a test. */
  on(test: (lookup: Namespace) => boolean): CallUse[] {
    const lookups: Namespace[] = [];
    for (const lookup of this.lookups) if (test(lookup)) lookups.push(lookup);
    return this.onAnyOf(lookups);
  }

  onAnyOf(lookups: readonly Namespace[]): CallUse[] {
    if (lookups.length === 0) return [];
    const wanted = new Set(lookups);
    const positions = [...new Set(lookups.flatMap((lookup) => this.byLookup().get(lookup) ?? []))].sort(
      (a, b) => a - b,
    );
    return positions
      .flatMap((at) => this.callsIn(this.mentions[at] as Mention))
      .filter(({ receivers }) => receivers?.classes.some((each) => wanted.has(each)));
  }

  private callsIn({ file, unit }: Mention): CallUse[] {
    return this.program.uses(file, unit).calls.filter(({ name }) => name === this.name);
  }

  private byLookup(): Map<Namespace, number[]> {
    if (this.positions) return this.positions;
    const positions = new Map<Namespace, number[]>();
    let at = 0;
    const add = (lookups: readonly Namespace[]): void => {
      for (const lookup of lookups) {
        const list = positions.get(lookup);
        if (!list) positions.set(lookup, [at]);
        else if (list[list.length - 1] !== at) list.push(at);
      }
    };
    const needsResolving = (_: string, lookups: readonly Namespace[] | undefined): boolean => {
      if (lookups) add(lookups);
      return !lookups;
    };
    for (const mention of this.mentions) {
      if (
        mention.roles & SIGHTED_CALLS &&
        (this.program.sketch(mention)?.someCall(this.name, needsResolving) ?? true)
      ) {
        for (const { receivers } of this.callsIn(mention)) if (receivers) add(receivers.classes);
      }
      at++;
    }
    return (this.positions = positions);
  }
}
