import { hasAncestor } from "../graph/ancestors";
import { type Method, originalOf } from "../graph/method";
import { definitionsInChain, findMethod } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import { literalName, type Node } from "../syntax/nodes";
import type { Site } from "../syntax/source-file";
import { descendants } from "../syntax/walk";
import { calledName, codeContains, codeOf, mayPassOn, onlyRaises, survivesAsAlias } from "./method-code";
import type { Program } from "./program";
import { concreteClasses } from "./selves";
import { blockerOf } from "./shadowing";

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
function variablesSetBy(host: Namespace, method: Method, keepFalsy: boolean, depth = 0, found = new Map<string, Site>()): Map<string, Site> {
  const code = codeOf(method);
  const { body, site } = originalOf(method);
  if (body.kind === "attribute" && body.writes && site) found.set(body.variable, site);
  if (!code) return found;
  for (const node of descendants(code.node)) {
    const at = { file: code.file, node };
    if (node.kind === "assign" && (keepFalsy || (node.value.kind !== "nil" && node.value.kind !== "false"))) {
      for (const target of node.target.kind === "targets" ? node.target.items : [node.target]) if (target.kind === "ivar" && !found.has(target.name)) found.set(target.name, at);
    }
    const name = node.kind === "assign" && isOnSelf(node.target) ? `${calledName(node.target)}=` : isOnSelf(node) ? calledName(node) : undefined;
    if (node.kind === "call" && (name === "instance_variable_set" || (keepFalsy && /^(send|public_send|__send__|instance_eval|instance_exec)$/.test(name ?? "")))) found.set(literalName(node.args[0]) ?? ANY, at);
    const callee = name && depth < MAX_DEPTH ? findMethod(host, name) : undefined;
    if (callee && callee !== method) variablesSetBy(host, callee, keepFalsy, depth + 1, found);
  }
  return found;
}

/** `@x || []`, `@x&.size` and `@x.nil?` are ready for nil. */
function expectsNil(method: Method, variable: string): boolean {
  const is = (node: Node | undefined): boolean => node?.kind === "ivar" && node.name === variable;
  return codeContains(method, (node) => (node.kind === "or" && is(node.left)) || (node.kind === "call" && is(node.receiver) && (node.style === "safe" || node.name === "nil?")));
}

/** The first method of `host` that relies on a variable; none if other code sets it, or is ready for its absence. */
function readerOf(program: Program, host: Namespace, skipped: Method, variable: string): Pick<SkippedState, "reader" | "read"> | undefined {
  const related = (each: Namespace): boolean => hasAncestor(host, each) || hasAncestor(each, host);
  const uses = program.variablesNamed(variable).filter(({ holders, node }) => (holders ? holders.classes.some(related) : node.kind === "call"));
  const isCalledByHost = ({ name }: Method, fromOutside: boolean): boolean => program.callsNamed(name).some(({ receivers, onSelf, region }) =>
    receivers && concreteClasses(receivers).some(related) && (onSelf ? region.methods.every(({ owner }) => owner !== skipped.owner) : fromOutside));
  const setElsewhere = uses.some(({ access, region: { methods } }) => {
    const inMixin = methods.length > 0 && methods.every(({ owner }) => owner === skipped.owner);
    if (methods.some(({ name }) => name === "initialize") || access === "read" || access === "mutate" || access === "update") return false;
    return access !== "write" || !inMixin || methods.some((method) => isCalledByHost(method, method.name.endsWith("=")));
  });
  const writer = findMethod(host, `${variable.slice(1)}=`);
  if (setElsewhere || (writer && isCalledByHost(writer, true))) return undefined;
  for (const use of uses) {
    const reads = use.access === "read" || use.access === "mutate" || use.access === "update";
    const reader = use.region.methods.find((method) => method.name !== "initialize" && hasAncestor(host, method.owner) && !blockerOf(host, method));
    if (reads && reader && !expectsNil(reader, variable)) return { reader, read: use };
  }
  const attribute = findMethod(host, variable.slice(1));
  return attribute?.body.kind === "attribute" && attribute.site ? { reader: attribute, read: attribute.site } : undefined;
}

function skippedIn(program: Program, host: Namespace, method: Method): SkippedState | undefined {
  const chain = definitionsInChain(host, "initialize");
  const index = chain.indexOf(method);
  if (index < 0 || blockerOf(host, method)) return undefined;
  const below = chain.slice(index + 1);
  const reached = below.slice(0, below.findIndex((each) => !mayPassOn(each)) + 1 || undefined);
  // A class that replaces its superclass's `initialize` is no matter of mixins.
  const candidates = reached.filter((each) => each.certain && codeOf(each) && (each.owner.kind === "module" || method.owner.kind === "module"));
  if (candidates.length === 0) return undefined;
  const own = new Set(chain.slice(0, index + 1).flatMap((each) => [...variablesSetBy(host, each, true).keys()]));
  for (const skipped of own.has(ANY) ? [] : candidates) {
    if (!skipped.site || !method.site || !program.graph.loadTogether(skipped.site.file, method.site.file) || survivesAsAlias(skipped, host)) continue;
    for (const [variable, write] of variablesSetBy(host, skipped, false)) {
      const use = own.has(variable) || variable === ANY ? undefined : readerOf(program, host, skipped, variable);
      if (use) return { host, skipped, variable, write, ...use };
    }
  }
  return undefined;
}

/** What an `initialize` without `super` leaves unset, in the first class where that matters. */
export function stateSkippedBy(program: Program, method: Method): SkippedState | undefined {
  if (!method.certain || mayPassOn(method) || onlyRaises(method) || (method.replaced && survivesAsAlias(method.replaced, method.owner))) return undefined;
  for (const host of concreteClasses({ classes: [method.owner], exact: false }).slice(0, MAX_HOSTS)) {
    const state = host.kind === "class" ? skippedIn(program, host, method) : undefined;
    if (state) return state;
  }
  return undefined;
}
