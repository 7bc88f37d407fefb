import { Table } from "../../../graph/journal/table";
import type { Namespace } from "../../../graph/namespace";
import { exactText, NIL, truthOf, type Value } from "../../../graph/value";
import type { Builtins } from "../../../loader/builtins/builtin";
import { type Call, option } from "../../../loader/call";
import { isolated } from "../../../loader/files";
import { callBlock, evalBlock } from "../../../loader/invoke";
import type { Loader } from "../../../loader/loader";
import { hasRailsSource } from "../source";

interface LoadHooks {
  /** The calls of `on_load`. */
  readonly waiting: readonly Call[];
  /** What `run_load_hooks` was called with. */
  readonly bases: readonly Value[];
}

/** The load hooks that Rails runs at the end of each of its classes. */
const HOOKS_OF_BASE: ReadonlyMap<string, readonly string[]> = new Map([
  ["ActiveRecord::Base", ["active_record"]],
  ["ActionController::Base", ["action_controller_base", "action_controller"]],
  ["ActionController::API", ["action_controller_api", "action_controller"]],
  ["ActionView::Base", ["action_view"]],
  ["ActionMailer::Base", ["action_mailer"]],
  ["ActionMailbox::Base", ["action_mailbox"]],
  ["ActiveJob::Base", ["active_job"]],
  ["ActionCable::Channel::Base", ["action_cable_channel"]],
  ["ActionCable::Connection::Base", ["action_cable_connection"]],
  ["ActiveStorage::Attachment", ["active_storage_attachment"]],
  ["ActiveStorage::Blob", ["active_storage_blob"]],
  ["ActiveStorage::Record", ["active_storage_record"]],
  ["ActionText::Content", ["action_text_content"]],
  ["ActionText::Record", ["action_text_record"]],
  ["ActionText::RichText", ["action_text_rich_text"]],
  ["ActiveSupport::TestCase", ["active_support_test_case"]],
  ["ActionDispatch::IntegrationTest", ["action_dispatch_integration_test"]],
  ["ActionDispatch::SystemTestCase", ["action_dispatch_system_test_case"]],
]);

const hooksByName = (): Table<string, LoadHooks> => new Table();

function hooksNamed(loader: Loader, name: string): LoadHooks {
  return loader.state(hooksByName).get(name) ?? { waiting: [], bases: [] };
}

/** Returns the hooks that have waited for a base. */
function addBase(loader: Loader, name: string, base: Value): readonly Call[] {
  const { waiting, bases } = hooksNamed(loader, name);
  loader.state(hooksByName).set(name, { waiting, bases: [...bases, base] });
  return waiting;
}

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
    if (call.name === "on_load") {
      const { waiting, bases } = hooksNamed(loader, name);
      loader.state(hooksByName).set(name, { waiting: [...waiting, call], bases });
      for (const base of bases) runHook(loader, name, call, base);
    } else {
      const base = call.args[1] ?? loader.graph.object;
      for (const hook of addBase(loader, name, base)) runHook(loader, name, hook, base);
    }
    return NIL;
  },
};

/** Does what `run_load_hooks` does, once for each base, from outside any file. */
export function fireLoadHooks(loader: Loader, name: string, base: Value): void {
  if (hooksNamed(loader, name).bases.includes(base)) return;
  for (const hook of addBase(loader, name, base))
    isolated(loader, hook.site.file, () => runHook(loader, name, hook, base));
}

/** Where Rails' source was not found, the first use of the stand-in for one of its classes is when Ruby would load it. */
export function loadStandIn(loader: Loader, base: Namespace): void {
  const names = HOOKS_OF_BASE.get(base.name ?? "");
  if (!names || hasRailsSource(base)) return;
  for (const name of names) fireLoadHooks(loader, name, base);
}

/** The same for the stand-ins that are named, but are neither inherited from nor mixed into. */
export function loadOtherStandIns(loader: Loader): void {
  for (const name of HOOKS_OF_BASE.keys()) {
    const base = loader.unresolved.get(name) ?? loader.graph.namespaceNamed(name);
    if (base) loadStandIn(loader, base);
  }
}
