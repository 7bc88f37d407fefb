import { type Ancestor, explainSegment } from "../../graph/ancestors";
import { MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Link, type Mixing, type Namespace } from "../../graph/namespace";
import type { CallNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";

/** The class or module that a lookup class belongs to, on either of its sides. */
export function subjectOf(lookup: Namespace): Namespace {
  return lookup.attached
    ? lookup.attached.type === "namespace"
      ? lookup.attached
      : lookup.attached.instanceOf
    : lookup;
}

/** Whether calls that start their lookup here are made on a class or module, and not on an instance. */
export function isClassSide(lookup: Namespace): boolean {
  return attachedNamespace(lookup) !== undefined;
}

/** The lookup class for the same class or module, seen from its other side. */
export function otherSide(lookup: Namespace): Namespace {
  return attachedNamespace(lookup) ?? subjectOf(lookup).singleton;
}

/** A module among the ancestors, with the mixing that put it into the class. */
export interface MixedIn extends Ancestor {
  readonly mixing: Mixing;
}

/** By the links of one class's own part of the chain, which are made anew whenever a finished graph changes them. */
const mixinLists = new WeakMap<readonly Link[], readonly MixedIn[]>();

function ownMixins(holder: Namespace): readonly MixedIn[] {
  if (holder.links.length === 1) return [];
  let found = mixinLists.get(holder.links);
  if (found) return found;
  found = explainSegment(holder).flatMap(({ namespace, route }) =>
    route[0]?.site && namespace.origin !== "core" ? { namespace, holder, route, mixing: route[0] } : [],
  );
  mixinLists.set(holder.links, found);
  return found;
}

/** The modules that the code mixed into one side of a class, in the order of the chain. */
export function mixinsIn(lookup: Namespace): readonly MixedIn[] {
  let found: readonly MixedIn[] = [];
  for (let holder: Namespace | undefined = lookup; holder; holder = holder.superclass) {
    const own = ownMixins(holder);
    if (own.length > 0) found = found.length > 0 ? found.concat(own) : own;
  }
  return found;
}

/** The statement that put a module into a chain, if the code has one. For a module that came with another, the one that brought both. */
export function mixingOf(lookup: Namespace, module: Namespace): Mixing | undefined {
  for (let holder: Namespace | undefined = lookup; holder && module.kind === "module"; holder = holder.superclass) {
    const link = holder.links.find(({ namespace, body }) => namespace === module && !body);
    if (link) return link.mixing?.site ? link.mixing : undefined;
  }
  return undefined;
}

/** The `instance_eval` or `instance_exec` whose block or string holds a piece of code. */
export function instanceEvalAround({ file, node }: Site): Site<CallNode> | undefined {
  const nodes = file.nodesAt(node.start);
  const holder = nodes
    .slice(1, nodes.indexOf(node))
    .findLast(
      (each) => "subject" in each || each.kind === "def" || (each.kind === "call" && each.block?.kind === "block"),
    );
  const site = holder ? { file, node: holder } : file.evaluatedAt;
  return site?.node.kind === "call" && /^instance_(eval|exec)$/.test(site.node.name)
    ? { file: site.file, node: site.node }
    : undefined;
}

/** Whether every object, or every class, gets its methods from here. */
export function isUniversal(lookup: Namespace): boolean {
  return lookup.origin === "core" && /^(Class|Module|Object|Kernel|BasicObject)$/.test(subjectOf(lookup).label);
}

/** Whether mixing a module in runs code of its own. */
export function hasMixinHooks({ singleton }: Namespace): boolean {
  return [...MIXIN_HOOKS].some((hook) => (findMethod(singleton, hook)?.owner.origin ?? "core") !== "core");
}
