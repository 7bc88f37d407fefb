import { MixingChange } from "../../graph/chains";
import { append } from "../../graph/journal/changes";
import type { Mixing } from "../../graph/namespace";
import type { Differences } from "./differences";
import type { Entry } from "./entry";

/** What some entries wrote that loading can read. */
interface Writes {
  /** By holder and key, the values in order. */
  readonly values: Map<object, Map<unknown, unknown[]>>;
  readonly mixings: Mixing[];
}

function writesOf(entries: readonly Entry[]): Writes {
  const values: Writes["values"] = new Map();
  const mixings: Mixing[] = [];
  for (const { changes } of entries) {
    for (const change of changes) {
      if (change instanceof MixingChange) mixings.push(change.value);
      if (!change.holder) continue;
      let byKey = values.get(change.holder);
      if (!byKey) values.set(change.holder, (byKey = new Map()));
      append(byKey, change.key, change.value);
    }
  }
  return { values, mixings };
}

function addUnmatched(own: Writes, other: Writes, differences: Differences): void {
  for (const [holder, byKey] of own.values) {
    for (const [key, values] of byKey) {
      const others = other.values.get(holder)?.get(key);
      if (others?.length !== values.length || values.some((value, index) => value !== others[index]))
        differences.addWrite(holder, key);
    }
  }
}

function isSameMixing(a: Mixing | undefined, b: Mixing | undefined): boolean {
  return a !== undefined && b !== undefined && a.verb === b.verb && a.host === b.host && a.mixin === b.mixin;
}

/** Notes how the effects of some code differ from those that it had before. Where they are the same, the edit ends. */
export function compare(before: readonly Entry[], after: readonly Entry[], differences: Differences): void {
  const [old, next] = [writesOf(before), writesOf(after)];
  addUnmatched(old, next, differences);
  addUnmatched(next, old, differences);
  let same = 0;
  while (isSameMixing(old.mixings[same], next.mixings[same])) differences.followMixing(next.mixings[same++] as Mixing);
  for (const mixing of [...old.mixings.slice(same), ...next.mixings.slice(same)]) differences.addMixing(mixing);
}
