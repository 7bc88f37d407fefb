import { findMethod } from "../graph/method-lookup";
import { dispatch } from "./dispatch";
import { isolated } from "./files";
import type { Loader } from "./loader";

/** A macro may supply the one that another call waits for, but not without end. */
const MAX_ROUNDS = 4;

/** We do not know the order in which a project loads, so a call that came before its macro is made again at the end. */
export function finishLateCalls(loader: Loader): void {
  for (let round = 0, progress = true; progress && round < MAX_ROUNDS; round++) {
    progress = false;
    const waiting = loader.postponed;
    loader.postponed = [];
    for (const entry of waiting) {
      const { call, at } = entry;
      const method = findMethod(call.receiver.singleton, call.name);
      if (!method || method.time < at.time) {
        loader.postponed.push(entry);
        continue;
      }
      progress = true;
      isolated(loader, call.site.file, () => {
        loader.run.cause = at.cause;
        loader.run.doubts = Number(!at.certain);
        dispatch(loader, call);
      });
    }
  }
}
