import type { Graph } from "../../graph/graph";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { keepsSelfInBlock } from "../../graph/yielding";
import { railsYields } from "../../libraries/rails/yielding";
import type { BlockNode } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { isUniversal } from "../chains/sides";
import { type BlockUse, blockUseOf, isLikelyToRebind } from "./block-use";
import { methodRegion, regionFromContexts } from "./regions";
import { concreteClasses, instanceSide, type Selves } from "./selves";
import type { CallUse, Region } from "./uses";

const NO_METHODS: readonly Method[] = [];
const CLASS_EVALS = /^(class|module)_(eval|exec)$/;

function useOf({ body }: Method): BlockUse {
  return body.kind === "def" ? blockUseOf(body.site.file, body.site.node.unit) : "passes-on";
}

/** `Thread.new`, `File.open` and the like. Only those of Ruby's classes that make classes or procs give a block away. */
function isRubysOwnYielder({ name, node, receivers }: CallUse): boolean {
  const [lookup] = node.receiver?.kind === "constant" ? (receivers?.classes ?? []) : [];
  const subject = lookup && attachedNamespace(lookup);
  if (!lookup || subject?.origin !== "core" || /^(Class|Module|Struct|Data|Proc|Ractor)$/.test(subject.label))
    return false;
  const callee = findMethod(lookup, name);
  return callee?.body.kind === "builtin" && (name === "new" || !isUniversal(callee.owner));
}

/** What the method that takes a block does with it. For an unknown receiver, every method of that name has a say. */
function useByCallee(graph: Graph, call: CallUse): BlockUse {
  const { name, node, receivers, onSelf } = call;
  const callees = receivers?.classes.map((each) => findMethod(each, name));
  if (railsYields(node, name, callees ?? []) || isRubysOwnYielder(call)) return "yields";
  const written = callees?.filter((callee) => callee !== undefined && callee.body.kind !== "builtin") ?? [];
  if (written.length === 0) {
    if (keepsSelfInBlock(name) && !(onSelf && callees?.includes(undefined))) return "yields";
    const namesakes = callees ? [] : graph.everNamed(name).filter(({ site }) => site?.file.role === "project");
    return isLikelyToRebind({ ...node, name }) || namesakes.some((each) => useOf(each) === "rebinds")
      ? "rebinds"
      : "passes-on";
  }
  const uses = callees?.map((callee) => (callee ? useOf(callee) : "passes-on")) ?? [];
  if (uses.every((use) => use === "yields")) return "yields";
  return uses.includes("rebinds") || isLikelyToRebind({ ...node, name }) ? "rebinds" : "passes-on";
}

/** `self` in the block of `class_eval`, `define_method` and their kin. */
function reboundSelves({ name, receivers }: CallUse): Selves | undefined {
  if (!receivers) return undefined;
  if (name === "define_method") return instanceSide(receivers);
  if (name === "instance_eval" || name === "instance_exec" || name === "define_singleton_method") return receivers;
  // On an object that is no class or module, `class_eval` raises, or is ActiveSupport's, which runs on the singleton class.
  const onModules =
    CLASS_EVALS.test(name) && concreteClasses(receivers).every((each) => findMethod(each, "module_eval"));
  return onModules ? receivers : undefined;
}

/** Whether code runs on a class or module: in a class method, or in a module that is made to be extended. */
function runsOnClass({ classes }: Selves): boolean {
  const isExtended = ({ hosts, simpleName }: Namespace): boolean =>
    simpleName === "ClassMethods" || hosts.some(({ host }) => host.kind === "singleton");
  return classes.some((each) => each.kind === "singleton" || isExtended(each));
}

/**
 * Whether a block that is given to code which we cannot follow is likely to keep its `self`. That is the rule inside
 * methods. But what a class gives to its own macros is mostly for its instances. So is what it gives
 * to a local, as `base` is in a hook, or along with itself.
 */
function isLikelyToKeepSelf(block: BlockNode, call: CallUse | undefined, { selves, methods }: Region): boolean {
  if (!selves || methods.length === 0 || contains(block, ({ kind }) => kind === "def")) return false;
  if (!runsOnClass(selves)) return true;
  if (!call || call.onSelf || call.args.some(({ kind }) => kind === "self")) return false;
  return block.parameters.length > 0 || call.node.receiver?.kind === "constant";
}

/** The region of a block; `outer` itself if the block leaves `self` alone. `call` is the call that it is given to. */
export function blockRegion(graph: Graph, node: BlockNode, call: CallUse | undefined, outer: Region): Region {
  const methods = graph.trace.definitions.get(node);
  if (methods) return methodRegion(node, methods, outer);
  const contexts = graph.trace.contexts.get(node);
  if (contexts) return regionFromContexts(node, contexts, outer);
  const use = call ? useByCallee(graph, call) : "passes-on";
  if (use === "yields") return outer;
  if (use === "passes-on" && isLikelyToKeepSelf(node, call, outer)) {
    return { ...outer, node, outer, assumed: { call: call?.node } };
  }
  const selves = call && reboundSelves(call);
  const assumed = selves && outer.assumed;
  return { node, selves, scopes: outer.scopes, methods: NO_METHODS, outer, assumed };
}
