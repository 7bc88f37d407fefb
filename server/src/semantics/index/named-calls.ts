import type { Namespace } from "../../graph/namespace";
import { SIGHTED_CALLS } from "../../syntax/roles";
import { callsIn } from "../code/call-at";
import { mentionsAsCall } from "../code/macro-arguments";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import type { Mention } from "./file-names";

function findAll(program: Program, name: string): CallUse[] {
  return mentionsAsCall(program, name).flatMap((mention) => callsIn(program, mention, name));
}

/** For each class that may receive a call of a name, the positions among that name's mentions. */
function findPositions(program: Program, name: string): Map<Namespace, number[]> {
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
  for (const mention of mentionsAsCall(program, name)) {
    if (mention.roles & SIGHTED_CALLS && (program.sketch(mention)?.someCall(name, needsResolving) ?? true))
      for (const { receivers } of callsIn(program, mention, name)) if (receivers) add(receivers.classes);
    at++;
  }
  return positions;
}

/** The calls of one name, in the order of paths and then of the text. A unit is resolved only when its calls are wanted. */
export class NamedCalls {
  constructor(
    private readonly program: Program,
    private readonly name: string,
  ) {}

  get all(): readonly CallUse[] {
    return this.program.memo(findAll, this.name);
  }

  get isEmpty(): boolean {
    return !this.some(() => true);
  }

  /** The classes in which their lookups start, where we know them, and maybe a few more. */
  get lookups(): Iterable<Namespace> {
    return this.program.memo(findPositions, this.name).keys();
  }

  /** Like `all.some`, but it resolves no further than it must. */
  some(test: (call: CallUse) => boolean | undefined): boolean {
    const { program, name } = this;
    return mentionsAsCall(program, name).some((mention) => callsIn(program, mention, name).some(test));
  }

  /** Those with a known receiver whose class passes a test. */
  on(test: (lookup: Namespace) => boolean): CallUse[] {
    const lookups: Namespace[] = [];
    for (const lookup of this.lookups) if (test(lookup)) lookups.push(lookup);
    return this.onAnyOf(lookups);
  }

  onAnyOf(lookups: readonly Namespace[]): CallUse[] {
    if (lookups.length === 0) return [];
    const { program, name } = this;
    const wanted = new Set(lookups);
    const byLookup = program.memo(findPositions, name);
    const mentions = mentionsAsCall(program, name);
    return [...new Set(lookups.flatMap((lookup) => byLookup.get(lookup) ?? []))]
      .sort((a, b) => a - b)
      .flatMap((at) => callsIn(program, mentions[at] as Mention, name))
      .filter(({ receivers }) => receivers?.classes.some((each) => wanted.has(each)));
  }
}
