import type { NoteChange } from "../../dependencies";
import { descendantsOf } from "../../graph/ancestors";
import { MixingChange } from "../../graph/chains";
import { Assignment } from "../../graph/journal/changes";
import type { Change } from "../../graph/journal/recording";
import { attachedNamespace, Namespace } from "../../graph/namespace";
import { GAPS } from "../../graph/questions";
import type { Differences } from "./differences";
import type { Entry } from "./entry";

function noteChange(change: Change, note: NoteChange): void {
  change.report(note);
  const holder = change instanceof MixingChange ? change.value.host : change.holder;
  if (!(holder instanceof Namespace)) return;
  const noSingleton = attachedNamespace(holder)?.noSingleton;
  if (noSingleton) note(noSingleton);
  if (change.key === GAPS) for (const { host } of holder.storedCopies) note(host.storedGaps);
}

/** A module that has come, gone or moved changes the chains below its host, and what each of its names means there. */
function noteMixing(host: Namespace, mixins: Iterable<Namespace>, note: NoteChange): void {
  if (!host.isDiscarded) for (const each of descendantsOf(host)) note(each.storedMixins);
  for (const mixin of mixins) {
    for (const module of mixin.segment) {
      note(module.storedHosts);
      for (const name of module.methods.keys()) note(name);
      for (const name of module.constants.keys()) note(name);
    }
  }
}

/** The visibility of a method and the value of a constant are read without a key. */
function altersOlderRecord(changes: readonly Change[]): boolean {
  const altered = changes.flatMap((change) =>
    change instanceof Assignment && change.target !== change.holder ? change.target : [],
  );
  const replaced = new Set(altered.length > 0 ? changes.map(({ value }) => value) : []);
  return altered.some((record) => !replaced.has(record));
}

/**
 * Notes the keys of all that a pass has changed in the graph, given the entries that it recorded or dropped. False if some
 * change has no key, so that no fact can be kept.
 */
export function noteGraphChanges(entries: readonly Entry[], differences: Differences, note: NoteChange): boolean {
  const changes = entries.flatMap((entry) => entry.changes);
  for (const change of changes) noteChange(change, note);
  for (const [host, mixins] of differences.mixings) noteMixing(host, mixins.keys(), note);
  return !differences.isTotal && !altersOlderRecord(changes);
}
