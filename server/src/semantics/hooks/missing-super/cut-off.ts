import { ancestorsOf, descendantsOf } from "../../../graph/ancestors";
import { type Method, MIXIN_HOOKS } from "../../../graph/method";
import { definitionsInChain } from "../../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { BASES_WITH_INHERITED } from "../../../libraries/habits";
import type { Site } from "../../../syntax/source-file";
import { callsSuper, codeContains, codeOf, mayPassOn, onlyRaises, survivesAsAlias } from "../../code/method-code";
import { isFromGem } from "../../loading/file-purposes";
import type { Program } from "../../program";
import { FEATURE_HOOKS, isConcern, isMachinery } from "../hooks";
import { mayBeSubclassed } from "../subclassing";
import { blockTakenBy } from "./concern-block";
import { standsInFor, vocabularyOf } from "./stand-ins";

/** What a hook without `super` keeps from running, when Ruby calls it on `subject`. */
export type CutOff = { readonly subject: Namespace } & (
  | { readonly kind: "hook"; readonly next: Method }
  /** The `inherited` of a framework's base class, whose source we do not have. */
  | { readonly kind: "framework"; readonly base: Namespace }
  /** The `inherited` of any host's superclass. The subject is the library's mixin that such a host names. */
  | { readonly kind: "imagined" }
  /** Ruby's own `append_features`, or a sibling, which is what changes the ancestors. */
  | { readonly kind: "mixing" }
  /** `included do` reaches the hook, and not the Concern. It `raises` if the hook insists on a host. */
  | { readonly kind: "block"; readonly call: Site; readonly raises: boolean }
);

export const CHAINED_HOOKS: ReadonlySet<string> = new Set([...MIXIN_HOOKS, "method_added", "singleton_method_added"]);
const CHANGES_ANCESTORS: ReadonlySet<string> = new Set(Object.values(FEATURE_HOOKS));
const MAX_SUBJECTS = 50;

function hasEffect(method: Method): boolean {
  const statements = isMachinery(method) ? [] : (codeOf(method)?.node.body ?? []);
  return statements.some(({ kind }) => kind !== "super" && kind !== "nil");
}

function passesOn(method: Method): boolean {
  return isMachinery(method) || callsSuper(method);
}

/** Whether a hook does work and then stops. An empty one, or one that raises, is there to stop the others. */
export function endsChainOfHooks(method: Method): boolean {
  const { owner, name, replaced } = method;
  if (owner.methods.get(name) !== method || mayPassOn(method)) return false;
  if (!hasEffect(method) || onlyRaises(method)) return false;
  return !(replaced && survivesAsAlias(replaced, owner));
}

/** Whether Ruby calls a hook of this name on a class or module, in the code that we see or in that of a gem's users. */
function isSetOff(program: Program, subject: Namespace, { name, body }: Method): boolean {
  if (name === "inherited") return mayBeSubclassed(program, subject);
  if (name.endsWith("method_added")) return true;
  if (subject.kind !== "module") return false;
  if (subject.hosts.length === 0 && isFromGem(program, subject)) return true;
  return body.kind === "def" ? program.graph.trace.entered.has(body.site.node) : subject.hosts.length > 0;
}

/** The first hook that does something, among those that `super` would lead to. */
function nextHook(method: Method, below: readonly Method[]): Method | undefined {
  for (const next of below) {
    if (hasEffect(next) && next.site?.node !== method.site?.node) return next;
    if (!passesOn(next)) return undefined;
  }
  return undefined;
}

/** A library that watches every class through Object or Class cannot count on being called. */
function watchesEveryClass({ owner, name, site }: Method): boolean {
  return owner.origin === "core" && (name !== "inherited" || site?.file.role !== "project");
}

function isLoss(program: Program, lookup: Namespace, method: Method, next: Method): boolean {
  if (!next.site || !method.site || !program.graph.loadTogether(next.site.file, method.site.file)) return false;
  if (watchesEveryClass(next) || onlyRaises(next) || survivesAsAlias(next, lookup)) return false;
  return !standsInFor(program, lookup, method, next);
}

/** An `append_features` may pass its module on in another way, as in `base.prepend(self)`. */
function staysOutOfAncestors(subject: Namespace, method: Method): boolean {
  const hasSomethingToGive = subject.methods.size > 0 || isConcern(subject);
  return hasSomethingToGive && subject.hosts.length === 0 && !codeContains(method, ({ kind }) => kind === "self");
}

function unreadBaseWithHook(subject: Namespace, method: Method): Namespace | undefined {
  if (method.name !== "inherited") return undefined;
  const base = ancestorsOf(subject).find(({ name = "" }) => BASES_WITH_INHERITED.test(name));
  return base?.origin === "source" || base?.singleton === method.owner ? undefined : base;
}

/** What a hook that `endsChainOfHooks` cuts off, for the class or module whose singleton class is `lookup`. */
export function cutOffFor(program: Program, lookup: Namespace, method: Method): CutOff | undefined {
  const subject = attachedNamespace(lookup);
  if (!subject || !isSetOff(program, subject, method)) return undefined;
  const chain = definitionsInChain(lookup, method.name);
  const position = chain.indexOf(method);
  if (position < 0 || !chain.slice(0, position).every(passesOn)) return undefined;
  const next = nextHook(method, chain.slice(position + 1));
  if (next) return isLoss(program, lookup, method, next) ? { kind: "hook", subject, next } : undefined;
  if (CHANGES_ANCESTORS.has(method.name))
    return staysOutOfAncestors(subject, method) ? { kind: "mixing", subject } : undefined;
  const base = unreadBaseWithHook(subject, method);
  return base && { kind: "framework", subject, base };
}

/** The first thing that a hook cuts off, for any class or module in view. */
export function cutOffBy(program: Program, method: Method): CutOff | undefined {
  const block = method.owner.methods.get(method.name) === method ? blockTakenBy(program, method) : undefined;
  if (block || !endsChainOfHooks(method)) return block;
  for (const lookup of descendantsOf(method.owner).slice(0, MAX_SUBJECTS)) {
    const cutOff = cutOffFor(program, lookup, method);
    if (cutOff) return cutOff;
  }
  return undefined;
}

/** Whether an `inherited` that uses a variable was kept from running for a class. */
export function missedInheritedFor(program: Program, { superclass }: Namespace, variable: string): boolean {
  const accessor = variable.slice(1);
  const names = [variable, accessor, `${accessor}=`];
  return (superclass ? definitionsInChain(superclass.singleton, "inherited") : []).some((method) => {
    const cutOff = cutOffBy(program, method);
    return cutOff?.kind === "hook" && vocabularyOf(cutOff.next).some((name) => names.includes(name));
  });
}
