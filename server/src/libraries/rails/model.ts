import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { array, type Value } from "../../graph/value";
import { type Builtins, tableOf } from "../../loader/builtins/builtin";
import type { Call } from "../../loader/call";
import type { LibraryModel } from "../../loader/library-model";
import type { Loader } from "../../loader/loader";
import { isVerb } from "../../loader/mixins";
import { CORE_EXTENSIONS } from "./active-support/core-extensions";
import { loadOtherStandIns, loadStandIn } from "./active-support/load-hooks";
import { descendsFromBase, nearestBase } from "./bases";
import { ROOT } from "./boot/root";
import { BOOT, bootBefore } from "./boot/steps";
import { mayHoldInflections, readInflections } from "./inflections";
import { setUpModel } from "./macros/generated-methods";
import { runMacro } from "./macros/run-macro";
import { mergeOptions, runWithOptions } from "./macros/with-options";
import { addColumns } from "./schema/columns";
import { goesToRails, hasRailsSource } from "./source";
import { URL_HELPERS } from "./url-helpers";
import { addViews } from "./views";

/** Without Rails' source, the first subclass or mixin of one of its classes sets off what that source would do. */
function standInForSource(
  loader: Loader,
  { receiver, name, args: [subclass] }: Call<Namespace>,
  method?: Method,
): void {
  if (isVerb(name) || name === "inherited") loadStandIn(loader, receiver);
  if (name !== "inherited" || method?.body.kind !== "builtin" || subclass?.type !== "namespace") return;
  const base = nearestBase(receiver, (each) => each === "ActiveRecord::Base");
  if (base && !hasRailsSource(base)) setUpModel(loader, subclass);
}

function interceptOnNamespace(loader: Loader, call: Call<Namespace>, method: Method | undefined): Value | undefined {
  standInForSource(loader, call, method);
  if (call.name === "with_options" && goesToRails(method)) return runWithOptions(loader, call);
  return runMacro(loader, call, method);
}

function isOnNamespace(call: Call): call is Call<Namespace> {
  return call.receiver.type === "namespace";
}

const ACTIVE_RECORD: Builtins = {
  // `ActiveRecord::Migration[7.1]` is a subclass that we need not tell from the class itself.
  "[]": (_, { receiver }) =>
    receiver.type === "namespace" && receiver.name === "ActiveRecord::Migration" && !hasRailsSource(receiver)
      ? receiver
      : undefined,
  // For `self.ignored_columns += ["old"]`. The trace has what was ignored before.
  ignored_columns: (_, { receiver }) =>
    receiver.type === "namespace" && descendsFromBase(receiver, "ActiveRecord::Base") ? array([], true) : undefined,
};

/** Methods whose receiver may be unknown without Rails' source. Each decides for itself whether a call is meant for it. */
const BY_NAME = tableOf(BOOT, ROOT, URL_HELPERS, ACTIVE_RECORD, CORE_EXTENSIONS);

function intercept(loader: Loader, call: Call, method: Method | undefined): Value | undefined {
  const byName = BY_NAME.get(call.name);
  const result = byName && goesToRails(method) ? byName(loader, call) : undefined;
  if (result || !isOnNamespace(call)) return result;
  return mergeOptions(loader, call, method) ?? interceptOnNamespace(loader, call, method);
}

/** Rails 6.1 to 8, with its source or without. */
export const RAILS: LibraryModel = {
  intercept,
  start: (loader) => void loader.state(readInflections),
  readsAhead: mayHoldInflections,
  beforeTurn(loader, next) {
    bootBefore(loader, next);
    if (!next) loadOtherStandIns(loader);
  },
  finish(loader) {
    addColumns(loader);
    addViews(loader);
  },
};
