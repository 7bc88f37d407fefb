import type { MacroCall } from "../../../graph/trace";
import type { Callback, ChainChange, Condition } from "./callback";

/** A callback that a class had, and that a later call took away. */
export interface DroppedCallback {
  readonly callback: Callback;
  /** `replaced`: a chain holds a method once for each kind, so declaring it again drops the first, conditions and all. */
  readonly reason: "skipped" | "replaced" | "reset";
  readonly by: MacroCall;
}

const OPPOSITES: Readonly<Record<Condition["option"], Condition["option"]>> = {
  if: "unless",
  unless: "if",
  only: "except",
  except: "only",
  on: "except_on",
  except_on: "on",
};

function isSameCallback(a: Callback, b: Callback): boolean {
  if (a.event !== b.event || a.kind !== b.kind) return false;
  if (a.name !== undefined) return a.name === b.name;
  return a.filter !== undefined && a.filter.type !== "unknown" && a.filter === b.filter;
}

/** The chains of all events of one class, as ActiveSupport::Callbacks keeps them. */
export class CallbackChains {
  /** In the order of the chain, which for `after` callbacks is the reverse of the order in which they run. */
  callbacks: Callback[] = [];
  readonly dropped: DroppedCallback[] = [];

  apply(change: ChainChange): void {
    switch (change.does) {
      case "append":
      case "prepend":
        return this.add(change.callback, change.does);
      case "append-once":
        if (!this.find(change.callback)) this.add(change.callback, "append");
        return;
      case "skip":
        return this.skip(change.callback);
      case "reset":
        for (const callback of this.callbacks)
          if (callback.event === change.event) this.drop({ callback, reason: "reset", by: change.call });
    }
  }

  private find(pattern: Callback): Callback | undefined {
    return this.callbacks.find((callback) => isSameCallback(callback, pattern));
  }

  private add(callback: Callback, where: "append" | "prepend"): void {
    const duplicate = callback.name === undefined ? undefined : this.find(callback);
    if (duplicate) this.drop({ callback: duplicate, reason: "replaced", by: callback.call });
    if (where === "prepend") this.callbacks.unshift(callback);
    else this.callbacks.push(callback);
  }

  /** A skip with conditions leaves the callback in its place, with their opposites. */
  private skip(pattern: Callback): void {
    const callback = this.find(pattern);
    if (!callback) return;
    // `skip_callback` does not know `on:`, and skips for good.
    const limits = pattern.conditions.filter(({ option }) => option !== "on" && option !== "except_on");
    if (limits.length === 0) return this.drop({ callback, reason: "skipped", by: pattern.call });
    const opposites = limits.map(({ option, values }) => ({ option: OPPOSITES[option], values, skip: pattern.call }));
    const limited = { ...callback, conditions: [...callback.conditions, ...opposites] };
    this.callbacks = this.callbacks.map((each) => (each === callback ? limited : each));
  }

  private drop(dropped: DroppedCallback): void {
    this.callbacks = this.callbacks.filter((each) => each !== dropped.callback);
    this.dropped.push(dropped);
  }
}
