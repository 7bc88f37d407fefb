import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import { type Method, originalOf } from "../../graph/method";
import { definitionsInChain, findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { SET_UP_BY_INITIALIZE } from "../../libraries/habits";
import { blockerOf } from "../../semantics/chains/shadowing";
import {
  calledName,
  codeContains,
  codeOf,
  mayPassOn,
  onlyRaises,
  survivesAsAlias,
} from "../../semantics/code/method-code";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";

/** An `@x` that stays nil in instances of `host`, because the `initialize` that sets it is never reached. */
export interface SkippedState {
  readonly host: Namespace;
  readonly skipped: Method;
  readonly variable: string;
  readonly write: Site;
  readonly reader: Method;
  readonly read: Site;
}

const MAX_DEPTH = 3;
const MAX_HOSTS = 50;
/** Stands for a variable whose name is computed. */
const ANY = "@";

function isOnSelf(node: Node): boolean {
  return node.kind === "call" && (!node.receiver || node.receiver.kind === "self");
}

/** The variables that a method sets, with those that it sets by calling others on `self`. A value of nil or false sets nothing. */
function variablesSetBy(
  host: Namespace,
  method: Method,
  keepFalsy: boolean,
  depth = 0,
  found = new Map<string, Site>(),
): Map<string, Site> {
  const code = codeOf(method);
  const { body, site } = originalOf(method);
  if (body.kind === "attribute" && body.writes && site) found.set(body.variable, site);
  if (!code) return found;
  for (const node of descendants(code.node)) {
    const at = { file: code.file, node };
    if (node.kind === "assign" && (keepFalsy || (node.value.kind !== "nil" && node.value.kind !== "false"))) {
      for (const target of node.target.kind === "targets" ? node.target.items : [node.target])
        if (target.kind === "ivar" && !found.has(target.name)) found.set(target.name, at);
    }
    const name =
      node.kind === "assign" && isOnSelf(node.target)
        ? `${calledName(node.target)}=`
        : isOnSelf(node)
          ? calledName(node)
          : undefined;
    if (
      node.kind === "call" &&
      (name === "instance_variable_set" ||
        (keepFalsy && /^(send|public_send|__send__|instance_eval|instance_exec)$/.test(name ?? "")))
    )
      found.set(literalName(node.args[0]) ?? ANY, at);
    const callee = name && depth < MAX_DEPTH ? findMethod(host, name) : undefined;
    if (callee && callee !== method) variablesSetBy(host, callee, keepFalsy, depth + 1, found);
  }
  return found;
}

/** `@x || []`, `@x&.size`, `@x.to_i` and `@x.nil?` are ready for nil. */
function expectsNil(method: Method, variable: string): boolean {
  const is = (node: Node | undefined): boolean => node?.kind === "ivar" && node.name === variable;
  return codeContains(
    method,
    (node) =>
      (node.kind === "or" && is(node.left)) ||
      (node.kind === "call" && is(node.receiver) && (node.style === "safe" || /^(nil\?|to_[aifhs])$/.test(node.name))),
  );
}

function isInstantiated(program: Program, host: Namespace): boolean {
  return program
    .mentions(host.simpleName ?? "")
    .some(({ file, unit }) =>
      program
        .uses(file, unit)
        .calls.some(
          ({ name, receivers }) => name === "new" && receivers?.exact && receivers.classes.includes(host.singleton),
        ),
    );
}

/** The first method of `host` that relies on a variable; none if other code sets it, or is ready for its absence. */
function readerOf(
  program: Program,
  host: Namespace,
  skipped: Method,
  variable: string,
): Pick<SkippedState, "reader" | "read"> | undefined {
  const related = (each: Namespace): boolean => hasAncestor(host, each) || hasAncestor(each, host);
  const uses = program
    .variablesNamed(variable)
    .filter(({ holders, node }) => (holders ? holders.classes.some(related) : node.kind === "call"));
  const isCalledByHost = ({ name }: Method, fromOutside: boolean): boolean =>
    program
      .calls(name)
      .some(
        ({ receivers, onSelf, region }) =>
          receivers &&
          concreteClasses(receivers).some(related) &&
          (onSelf ? region.methods.every(({ owner }) => owner !== skipped.owner) : fromOutside),
      );
  const setElsewhere = uses.some(({ access, conditional, region: { methods } }) => {
    if (access === "read" || access === "mutate" || access === "update") return false;
    // A subclass that sets it makes up for a class that has no instances of its own.
    if (methods.some(({ name }) => name === "initialize"))
      return methods.some(({ owner }) => owner !== host && hasAncestor(owner, host)) && !isInstantiated(program, host);
    const inMixin = methods.length > 0 && methods.every(({ owner }) => owner === skipped.owner);
    return (
      access !== "write" ||
      conditional ||
      !inMixin ||
      methods.some((method) => isCalledByHost(method, method.name.endsWith("=")))
    );
  });
  const writer = findMethod(host, `${variable.slice(1)}=`);
  if (setElsewhere || (writer && isCalledByHost(writer, true))) return undefined;
  for (const use of uses) {
    const reads = use.access === "read" || use.access === "mutate" || use.access === "update";
    const reader = use.region.methods.find((method) => hasAncestor(host, method.owner) && !blockerOf(host, method));
    if (reads && reader && !expectsNil(reader, variable)) return { reader, read: use };
  }
  const attribute = findMethod(host, variable.slice(1));
  // A private reader is idle where the host overrides all its callers.
  const isRead =
    attribute?.visibility === "public" ||
    program
      .callsNamed(variable.slice(1))
      .some(({ region }) => region.methods.some((method) => related(method.owner) && !blockerOf(host, method)));
  return attribute?.body.kind === "attribute" && attribute.site && isRead
    ? { reader: attribute, read: attribute.site }
    : undefined;
}

function skippedIn(program: Program, host: Namespace, method: Method): SkippedState | undefined {
  const chain = definitionsInChain(host, "initialize");
  const index = chain.indexOf(method);
  if (index < 0 || blockerOf(host, method)) return undefined;
  const below = chain.slice(index + 1);
  const reached = below.slice(0, below.findIndex((each) => !mayPassOn(each)) + 1 || undefined);
  // A class that replaces its superclass's `initialize` is no matter of mixins.
  const candidates = reached.filter(
    (each) => each.certain && codeOf(each) && (each.owner.kind === "module" || method.owner.kind === "module"),
  );
  if (candidates.length === 0) return undefined;
  const own = new Set(chain.slice(0, index + 1).flatMap((each) => [...variablesSetBy(host, each, true).keys()]));
  for (const skipped of own.has(ANY) ? [] : candidates) {
    if (
      !skipped.site ||
      !method.site ||
      !program.graph.loadTogether(skipped.site.file, method.site.file) ||
      survivesAsAlias(skipped, host)
    )
      continue;
    for (const [variable, write] of variablesSetBy(host, skipped, false)) {
      const use = own.has(variable) || variable === ANY ? undefined : readerOf(program, host, skipped, variable);
      if (use) return { host, skipped, variable, write, ...use };
    }
  }
  return undefined;
}

/** For a mixin of the standard library whose source we have not read: a call of one of its methods, where nothing has set it up. */
export function unpreparedLibraryCall(
  program: Program,
  method: Method,
): { mixin: Namespace; call: CallUse } | undefined {
  const { owner } = method;
  if (owner.kind !== "class" || !method.certain || mayPassOn(method) || onlyRaises(method) || method.replaced)
    return undefined;
  const chain = ancestorsOf(owner);
  for (const mixin of chain.slice(chain.indexOf(owner))) {
    const habit = mixin.origin === "unresolved" ? SET_UP_BY_INITIALIZE.get(mixin.name ?? "") : undefined;
    const onHost = (name: string): CallUse[] =>
      program
        .callsNamed(name)
        .filter(
          ({ receivers }) =>
            receivers &&
            concreteClasses(receivers).some((each) => hasAncestor(each, owner) || hasAncestor(owner, each)),
        );
    const [call] =
      habit && onHost(habit.setUp).length === 0
        ? habit.methods.filter((name) => !findMethod(owner, name)).flatMap(onHost)
        : [];
    if (call) return { mixin, call };
  }
  return undefined;
}

/** What an `initialize` without `super` leaves unset, in the first class where that matters. */
export function stateSkippedBy(program: Program, method: Method): SkippedState | undefined {
  if (
    !method.certain ||
    mayPassOn(method) ||
    onlyRaises(method) ||
    (method.replaced && survivesAsAlias(method.replaced, method.owner))
  )
    return undefined;
  for (const host of concreteClasses({ classes: [method.owner], exact: false }).slice(0, MAX_HOSTS)) {
    const state = host.kind === "class" ? skippedIn(program, host, method) : undefined;
    if (state) return state;
  }
  return undefined;
}
