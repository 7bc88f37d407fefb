import { ancestorsOf, descendantsOf } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { definitionsInChain, findMethod, findSuperMethod } from "../../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { BASES_WITH_INHERITED } from "../../../libraries/habits";
import { type CallNode, literalName, type Node } from "../../../syntax/nodes";
import type { Site } from "../../../syntax/source-file";
import { contains, descendants } from "../../../syntax/walk";
import {
  calledName,
  callsSuper,
  codeContains,
  codeOf,
  mayPassOn,
  onlyRaises,
  survivesAsAlias,
} from "../../code/method-code";
import type { Program } from "../../program";
import { isConcern, isMachinery, verbOfHook } from "../hooks";

/** What a hook keeps from running, when Ruby calls it on `subject`. */
export type CutOff = { readonly subject: Namespace } & (
  | { readonly kind: "hook"; readonly next: Method }
  /** The `inherited` of a framework's base class, whose source we do not have. */
  | { readonly kind: "framework"; readonly base: Namespace }
  /** Ruby's own `append_features`, or a sibling, which is what changes the ancestors. */
  | { readonly kind: "mixing" }
  /** `included do` reaches the hook, and not the Concern. It `raises` if the hook insists on a host. */
  | { readonly kind: "block"; readonly call: Site; readonly raises: boolean }
);

export const CHAINED_HOOKS =
  /^(inherited|included|extended|prepended|(append|prepend)_features|extend_object|(singleton_)?method_added)$/;
const CHANGES_ANCESTORS = /_(features|object)$/;
const MAX_SUBJECTS = 50;
const MAX_MACRO_DEPTH = 3;

function hasEffect(method: Method): boolean {
  return (
    !isMachinery(method) && codeOf(method)?.node.body.some(({ kind }) => kind !== "super" && kind !== "nil") === true
  );
}

/** The first hook that does something, among those that `super` would lead to. */
function nextHook(lookup: Namespace, method: Method): Method | undefined {
  const seen = new Set<Method>();
  for (
    let next = findSuperMethod(lookup, method.owner, method.name);
    next && !seen.has(next);
    next = findSuperMethod(lookup, next.owner, method.name)
  ) {
    if (hasEffect(next) && next.site?.node !== method.site?.node) return next;
    if (!isMachinery(next) && !callsSuper(next)) return undefined;
    seen.add(next);
  }
  return undefined;
}

/** A hook that gives each subclass a hook of its own has handed over on purpose. */
function wasDefinedBy(method: Method, maker: Method): boolean {
  for (let cause = method.cause; cause; cause = cause.outer) if (cause.method === maker) return true;
  return false;
}

/** The names that a method's code uses, but for those of its locals. */
function vocabularyOf(method: Method): string[] {
  const code = codeOf(method);
  return (code ? descendants(code.node) : []).flatMap((node) =>
    node.kind === "symbol"
      ? node.text
      : "name" in node && node.kind !== "local" && node.kind !== "parameter"
        ? node.name
        : [],
  );
}

/** Whether a hook calls the other by name, or does all that the other does in its own way. */
function standsIn(method: Method, next: Method): boolean {
  const [own, other] = [new Set(vocabularyOf(method)), vocabularyOf(next)];
  return (
    codeContains(method, (node) => calledName(node) === method.name) ||
    (other.length > 0 && other.every((name) => own.has(name)))
  );
}

function assignmentIn(node: Node, holder: string | undefined): [name?: string, value?: Node] {
  if (node.kind === "assign")
    return !holder && node.operator === "" && node.target.kind === "ivar" ? [node.target.name, node.value] : [];
  if (!isCallOn(node, holder)) return [];
  if (node.name === "instance_variable_set") return [literalName(node.args[0]), node.args[1]];
  return /\w=$/.test(node.name) ? [node.name, node.args[0]] : [];
}

/** The writer or `@x` that a statement assigns for `holder`, unless the new value is made from the old one. No holder means `self`. */
function assignedBy(node: Node, holder: string | undefined): string | undefined {
  const [name, value] = assignmentIn(node, holder);
  const stem = name?.replace(/^@|=$/g, "");
  return value &&
    !contains(
      value,
      (each) => ("name" in each && each.kind !== "local" ? each.name : literalName(each))?.replace(/^@/, "") === stem,
    )
    ? name
    : undefined;
}

function isCallOn(node: Node, holder: string | undefined): node is CallNode {
  return (
    node.kind === "call" &&
    (holder
      ? node.receiver?.kind === "local" && node.receiver.name === holder
      : !node.receiver || node.receiver.kind === "self")
  );
}

/** What each statement of an `inherited` hook sets for the subclass, through its macros too. Undefined stands for any other work. */
function settingsOf(lookup: Namespace, method: Method, depth = 0): (string | undefined)[] {
  const code = codeOf(method)?.node;
  const holder = depth === 0 ? code?.parameters[0]?.name : undefined;
  if (!code || depth > MAX_MACRO_DEPTH || (depth === 0 && !holder)) return [undefined];
  return code.body.flatMap((node) => {
    const assigned = assignedBy(node, holder);
    const macro = !assigned && isCallOn(node, holder) ? findMethod(lookup, node.name) : undefined;
    return macro ? settingsOf(lookup, macro, depth + 1) : [assigned];
  });
}

/** Whether all that the other hook does is to give the subclass settings which this one would overwrite. */
function overwrites(lookup: Namespace, method: Method, next: Method): boolean {
  const [own = [], other = []] =
    method.name === "inherited" ? [method, next].map((each) => settingsOf(lookup, each)) : [];
  return other.length > 0 && other.every((name) => name !== undefined && own.includes(name));
}

function isSetOff({ graph }: Program, subject: Namespace, method: Method): boolean {
  if (method.name === "inherited") return subject.subclasses.some(({ kind }) => kind === "class");
  const code = method.body.kind === "def" ? method.body.site : undefined;
  const ran = code ? graph.trace.replayed(code.file, code.node.unit) : subject.hosts.length > 0;
  return method.name.endsWith("method_added") || (subject.kind === "module" && ran);
}

function cutBlock(program: Program, method: Method): CutOff | undefined {
  const subject = attachedNamespace(method.owner);
  const code = codeOf(method);
  if (!subject || !code || !verbOfHook(method.name) || method.name === "extended" || !isConcern(subject))
    return undefined;
  const stored = program.graph.trace.concerns.get(subject)?.blocks.get(method.name)?.site.node;
  const call = program
    .callsNamed(method.name)
    .find(
      ({ node, args, receivers, file }) =>
        node.block &&
        args.length === 0 &&
        receivers?.classes.includes(method.owner) &&
        file === code.file &&
        node.start > code.node.start,
    );
  const raises = code.node.parameters.some(({ role }) => role === "required");
  const block = code.node.parameters.find(({ role }) => role === "block");
  const takesBlock = codeContains(
    method,
    (node) => node.kind === "yield" || (node.kind === "local" && node.name === block?.name),
  );
  return call && (raises || (call.node !== stored && !takesBlock && !mayPassOn(method)))
    ? { kind: "block", subject, call, raises }
    : undefined;
}

function cutFor(program: Program, lookup: Namespace, method: Method): CutOff | undefined {
  const subject = attachedNamespace(lookup);
  if (!subject || !isSetOff(program, subject, method)) return undefined;
  for (
    let front = findMethod(lookup, method.name), steps = 0;
    front !== method;
    front = findSuperMethod(lookup, front.owner, method.name)
  ) {
    if (!front || !(isMachinery(front) || callsSuper(front)) || ++steps > MAX_SUBJECTS) return undefined;
  }
  const next = nextHook(lookup, method);
  if (next) {
    const together = next.site && method.site && program.graph.loadTogether(next.site.file, method.site.file);
    // A library that watches every class through Object or Class cannot count on being called.
    const watchesAll =
      next.owner.origin === "core" && (next.name !== "inherited" || next.site?.file.role !== "project");
    const deliberate =
      wasDefinedBy(method, next) ||
      standsIn(method, next) ||
      overwrites(lookup, method, next) ||
      onlyRaises(next) ||
      survivesAsAlias(next, lookup);
    return together && next.certain && !watchesAll && !deliberate ? { kind: "hook", subject, next } : undefined;
  }
  if (CHANGES_ANCESTORS.test(method.name))
    return (subject.methods.size > 0 || isConcern(subject)) &&
      subject.hosts.length === 0 &&
      !codeContains(method, ({ kind }) => kind === "self")
      ? { kind: "mixing", subject }
      : undefined;
  const base =
    method.name === "inherited"
      ? ancestorsOf(subject).find(({ origin, name = "" }) => origin === "unresolved" && BASES_WITH_INHERITED.test(name))
      : undefined;
  return base && base.singleton !== method.owner ? { kind: "framework", subject, base } : undefined;
}

export function cutBy(program: Program, method: Method): CutOff | undefined {
  if (!method.certain || method.owner.methods.get(method.name) !== method) return undefined;
  const block = cutBlock(program, method);
  // An empty hook, or one that raises, is there to stop the others.
  if (
    block ||
    mayPassOn(method) ||
    !hasEffect(method) ||
    onlyRaises(method) ||
    (method.replaced && survivesAsAlias(method.replaced, method.owner))
  )
    return block;
  for (const lookup of descendantsOf(method.owner).slice(0, MAX_SUBJECTS)) {
    const cut = cutFor(program, lookup, method);
    if (cut) return cut;
  }
  return undefined;
}

/** Whether an `inherited` that touches a variable was kept from running for a class. */
export function missedInheritedFor(program: Program, { superclass }: Namespace, variable: string): boolean {
  return (
    superclass !== undefined &&
    definitionsInChain(superclass.singleton, "inherited").some((method) => {
      const cut = cutBy(program, method);
      return (
        cut?.kind === "hook" &&
        vocabularyOf(cut.next).some(
          (name) => name === variable || name === `${variable.slice(1)}=` || name === variable.slice(1),
        )
      );
    })
  );
}
