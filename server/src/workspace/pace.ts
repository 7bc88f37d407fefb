import { setImmediate } from "node:timers/promises";

/** How long this thread works before it lets requests and the workers' answers in. */
export const SLICE_MILLISECONDS = 8;

/** Runs synchronous work over many items without keeping the event loop from turning. */
export async function forEachPaced<T>(items: Iterable<T>, visit: (item: T) => void): Promise<void> {
  let deadline = performance.now() + SLICE_MILLISECONDS;
  for (const item of items) {
    visit(item);
    if (performance.now() < deadline) continue;
    await setImmediate();
    deadline = performance.now() + SLICE_MILLISECONDS;
  }
}
