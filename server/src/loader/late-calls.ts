import { findMethod } from "../graph/method-lookup";
import { dispatch } from "./dispatch";
import { isolated } from "./files";
import type { Loader, Postponed } from "./loader";

/** A macro may supply the one that another call waits for, but not without end. */
const MAX_ROUNDS = 4;

function makeLate(loader: Loader, { call, at }: Postponed): void {
  isolated(loader, call.site.file, () => {
    loader.run.cause = at.cause;
    loader.run.doubts = Number(!at.certain);
    dispatch(loader, call);
  });
}

/**
 * We do not know the order in which a project loads, so a call that came before its macro is made again at the end.
 * Returns those that were made.
 */
export function finishLateCalls(loader: Loader): Set<Postponed> {
  const { postponed } = loader;
  const made = new Set<Postponed>();
  let waiting = postponed.slice();
  for (let round = 0, before = -1; made.size > before && round < MAX_ROUNDS; round++) {
    before = made.size;
    waiting = waiting.flatMap((entry) => {
      const { call, at } = entry;
      const method = findMethod(call.receiver.singleton, call.name);
      if (!method || method.time < at.time) return entry;
      const count = postponed.length;
      made.add(entry);
      loader.step(entry, [method], () => makeLate(loader, entry));
      return postponed.slice(count);
    });
  }
  return made;
}
