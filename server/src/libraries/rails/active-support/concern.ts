import { hasAncestor } from "../../../graph/ancestors";
import type { Namespace } from "../../../graph/namespace";
import type { Concern } from "../../../graph/trace";
import { exactText, FALSE, NIL, truthOf, UNKNOWN, type Value } from "../../../graph/value";
import type { Builtins } from "../../../loader/builtins/builtin";
import { constantAt } from "../../../loader/builtins/constant-reflection";
import { type Call, derive, option } from "../../../loader/call";
import { findConstant } from "../../../loader/constants";
import { dispatch, dispatchAfter } from "../../../loader/dispatch";
import { evalBlock } from "../../../loader/invoke";
import type { Loader } from "../../../loader/loader";
import { setConstant } from "../../../loader/naming";

type ModuleCall = Call<Namespace>;

function concernModule(loader: Loader, call: Call): Namespace | undefined {
  const module = constantAt(loader, loader.graph.object, "ActiveSupport::Concern", call.site);
  return module.type === "namespace" ? module : undefined;
}

const UNUSED: Concern = { dependencies: [], blocks: new Map() };

function stateOf({ graph: { trace } }: Loader, module: Namespace): Concern {
  if (!trace.concerns.has(module)) trace.concerns.set(module, UNUSED);
  return trace.concerns.get(module) ?? UNUSED;
}

function update(loader: Loader, module: Namespace, change: Partial<Concern>): void {
  loader.graph.trace.concerns.set(module, { ...stateOf(loader, module), ...change });
}

/** A Concern that is mixed into another Concern waits there for a host that is none. */
function apply(loader: Loader, call: ModuleCall): Value {
  const {
    receiver,
    name,
    args: [host = UNKNOWN],
    site,
  } = call;
  const concern = concernModule(loader, call);
  const prepending = name === "prepend_features";
  if (!concern) return UNKNOWN;
  if (host.type === "namespace" && hasAncestor(host.singleton, concern)) {
    const { dependencies } = stateOf(loader, host);
    const place = prepending ? 0 : dependencies.length;
    update(loader, host, { dependencies: dependencies.toSpliced(place, 0, { mixin: receiver, site }) });
    return FALSE;
  }
  if (host.type === "namespace" && hasAncestor(host, receiver)) return FALSE;
  for (let cause = loader.run.cause; cause; cause = cause.outer) {
    // Concerns that depend on each other overflow Ruby's stack. They must not overflow ours.
    if (cause.kind === "concern" && cause.name === "dependency" && cause.receiver === receiver) return FALSE;
  }

  const { dependencies } = stateOf(loader, receiver);
  const step = (part: string, work: () => Value): Value =>
    loader.because({ kind: "concern", name: part, receiver, site }, work);
  for (const dependency of dependencies) {
    step("dependency", () =>
      dispatch(
        loader,
        derive({ site: dependency.site, frame: call.frame }, host, prepending ? "prepend" : "include", [
          dependency.mixin,
        ]),
      ),
    );
  }
  dispatchAfter(loader, concern, call);
  const classMethods = findConstant(loader, { inheriting: receiver }, "ClassMethods", site.file);
  if (classMethods) {
    const at = { site: (classMethods.type === "namespace" && classMethods.declarations[0]) || site, frame: call.frame };
    const target = prepending && host.type === "namespace" ? host.singleton : host;
    step("ClassMethods", () => dispatch(loader, derive(at, target, prepending ? "prepend" : "extend", [classMethods])));
  }
  const hook = prepending ? "prepended" : "included";
  const block = stateOf(loader, receiver).blocks.get(hook)?.block;
  if (block)
    step(hook, () => evalBlock(loader, call, block, host, host.type === "namespace" ? host : undefined, [host]));
  return NIL;
}

/** With a host, `included` is Ruby's hook. With a block, it stores the block. */
function hookOrBlock(loader: Loader, call: ModuleCall): Value {
  const { receiver, name, args, block, site } = call;
  const concern = concernModule(loader, call);
  if (args[0] && args[0] !== NIL) return concern ? dispatchAfter(loader, concern, call) : UNKNOWN;
  const { blocks } = stateOf(loader, receiver);
  const first = blocks.get(name);
  const sameBlock =
    first?.block.type !== "closure" || block?.type !== "closure" || first.block.site.node === block.site.node;
  if (!first && block) update(loader, receiver, { blocks: new Map(blocks).set(name, { block, site }) });
  else if (first && !sameBlock)
    loader.graph.trace.refusals.add(
      loader.occurrence(site, { kind: "second-block", subject: receiver, hook: name, first: first.site }),
    );
  return NIL;
}

function nestedModule(loader: Loader, { receiver, site }: ModuleCall, name: string): Namespace {
  const existing = receiver.constant(name)?.value;
  const module = existing?.type === "namespace" ? existing : loader.graph.createNamespace("module", "source");
  module.addDeclaration(site);
  if (module !== existing) setConstant(loader, receiver, name, module, site);
  return module;
}

export const CONCERN: Builtins<Namespace> = {
  "append_features prepend_features": apply,
  "included prepended": hookOrBlock,
  class_methods: (loader, call) => {
    const module = nestedModule(loader, call, "ClassMethods");
    return evalBlock(loader, call, call.block, module, module, [module]);
  },
};

export const CONCERNING: Builtins<Namespace> = {
  "concern concerning": (loader, call) => {
    const name = exactText(call.args[0]);
    const concern = name === undefined ? undefined : concernModule(loader, call);
    if (name === undefined || !concern) return undefined;
    const module = nestedModule(loader, call, name);
    dispatch(loader, derive(call, module, "extend", [concern]));
    evalBlock(loader, call, call.block, module, module, [module]);
    const verb = truthOf(option(call, "prepend") ?? NIL) ? "prepend" : "include";
    return call.name === "concerning" ? dispatch(loader, derive(call, call.receiver, verb, [module])) : module;
  },
};

/** Kernel's `concern :Billing do ... end`, for a file that holds nothing else. */
export const TOP_LEVEL_CONCERN: Builtins = {
  concern: (loader, call) => {
    const isConstant = /^\p{Lu}/u.test(exactText(call.args[0]) ?? "");
    return isConstant ? dispatch(loader, { ...call, receiver: loader.graph.object }) : undefined;
  },
};
