import { exactText, NIL, truthOf, type Value } from "../../../graph/value";
import { type Call, option } from "../../call";
import { isolated } from "../../files";
import { callBlock, evalBlock } from "../../invoke";
import type { Loader } from "../../loader";
import type { Builtins } from "../builtin";

/** The classes for which Rails runs its load hooks. */
const RAILS_BASES: ReadonlyMap<string, readonly string[]> = new Map([
  ["active_record", ["ActiveRecord::Base"]],
  ["action_controller", ["ActionController::Base", "ActionController::API"]],
  ["action_controller_base", ["ActionController::Base"]],
  ["action_controller_api", ["ActionController::API"]],
  ["action_view", ["ActionView::Base"]],
  ["action_mailer", ["ActionMailer::Base"]],
  ["active_job", ["ActiveJob::Base"]],
  ["active_support_test_case", ["ActiveSupport::TestCase"]],
  ["action_dispatch_integration_test", ["ActionDispatch::IntegrationTest"]],
]);

function runHook(loader: Loader, name: string, hook: Call, base: Value): void {
  loader.because({ kind: "load-hook", name, receiver: base, site: hook.site }, () =>
    truthOf(option(hook, "yield") ?? NIL)
      ? callBlock(loader, hook, hook.block, [base])
      : evalBlock(loader, hook, hook.block, base, base.type === "namespace" ? base : undefined, [base]),
  );
}

export const LOAD_HOOKS: Builtins = {
  "on_load run_load_hooks": (loader, call) => {
    const name = exactText(call.args[0]);
    if (name === undefined) return undefined;
    const hooks = loader.loadHooks.get(name) ?? { waiting: [], bases: [] };
    loader.loadHooks.set(name, hooks);
    if (call.name === "on_load") {
      hooks.waiting.push(call);
      for (const base of [...hooks.bases]) runHook(loader, name, call, base);
    } else {
      const base = call.args[1] ?? loader.graph.object;
      hooks.bases.push(base);
      for (const hook of [...hooks.waiting]) runHook(loader, name, hook, base);
    }
    return NIL;
  },
};

/** Where Rails itself was not found, its hooks run on the stand-ins for its classes. */
export function runWaitingLoadHooks(loader: Loader): void {
  for (const [name, { waiting, bases }] of [...loader.loadHooks]) {
    const standIns =
      bases.length > 0
        ? []
        : (RAILS_BASES.get(name) ?? []).flatMap(
            (base) => loader.unresolved.get(base) ?? loader.graph.namespaceNamed(base) ?? [],
          );
    for (const base of standIns)
      for (const hook of [...waiting]) isolated(loader, hook.site.file, () => runHook(loader, name, hook, base));
  }
}
