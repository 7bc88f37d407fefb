import { hasAncestor } from "../../graph/ancestors";
import { HOOKS, type Method, originalOf } from "../../graph/method";
import { definitionsInChain, findSuperMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace } from "../../graph/namespace";
import { literalName } from "../../syntax/nodes";
import { visibleSite } from "../../syntax/source-file";
import { callsSuper, codeContains, codeOf, mayPassOn, onlyRaises, survivesAsAlias } from "../code/method-code";
import { hostsOf } from "../code/selves";
import { hookSteps, isConcern, reactsTo } from "../hooks/hooks";
import { areAlternatives, comesBefore } from "../loading/fixed-order";
import { originOf } from "../loading/origins";
import type { Program } from "../program";
import { subjectOf } from "./sides";
import { guardsSuper, testsForSuper } from "./super-target";

/** A mixin's method that one host never runs, because `blocker` comes first and does not call `super`. */
export interface Shadow {
  readonly host: Namespace;
  readonly blocker: Method;
  readonly mixing: Mixing;
}

const MAX_HOSTS = 200;

/** The method that ends a call of `method.name` on an instance of `host` before it gets to `method`. */
export function blockerOf(host: Namespace, method: Method): Method | undefined {
  const chain = definitionsInChain(host, method.name);
  return chain.slice(0, Math.max(chain.indexOf(method), 0)).find((each) => !mayPassOn(each));
}

/** Whether code takes hold of a method of this name as an object, and so may call one that is hidden. */
export function isHeldAsObject(program: Program, name: string): boolean {
  return program.calls("instance_method").some(({ args }) => literalName(args[0]) === name);
}

function mixingInto(host: Namespace, module: Namespace): Mixing | undefined {
  return (
    host.links.find(({ namespace }) => namespace === module)?.mixing ??
    host.mixins.find(({ mixin }) => mixin === module)
  );
}

/** Whether a host gets nothing at all from a mixin. */
function isInVain(program: Program, host: Namespace, { mixin, verb }: Mixing, module: Namespace): boolean {
  const hooked = reactsTo(program.graph, module, verb) || (isConcern(module) && module.constants.has("ClassMethods"));
  const isHelper = (method: Method): boolean => {
    const calls = program.callsNamed(method.name);
    return calls.length > 0 && calls.every(({ region }) => region.methods.some(({ owner }) => owner === module));
  };
  return (
    mixin === module &&
    !hooked &&
    module.segment.length === 1 &&
    module.gaps.length === 0 &&
    [...module.methods.values()].every((each) => blockerOf(host, each) || isHelper(each))
  );
}

/** Whether the mixing came after the method that hides it, and from outside the body that holds that method. */
function meansToOverride(program: Program, { host, blocker, mixing }: Shadow): boolean {
  if (blocker.owner !== host || !mixing.site || !comesBefore(program, blocker, mixing, subjectOf(host))) return false;
  const { file, node } = visibleSite(originOf(mixing.site, mixing.cause));
  const body = file.nodesAt(node.start).nodes.findLast(({ kind }) => kind === "class" || kind === "module");
  const beside =
    body && blocker.site?.file === file && body.start <= blocker.site.node.start && blocker.site.node.end <= body.end;
  return hookSteps(blocker.cause).length > 0 || !beside;
}

function orderIsFixed(program: Program, { host, blocker, mixing }: Shadow): boolean {
  const rival = blocker.owner.kind === "module" ? mixingInto(host, blocker.owner) : undefined;
  if (areAlternatives(program, mixing, rival ?? blocker)) return false;
  return (
    !rival ||
    rival === mixing ||
    (rival.certain && (rival.verb === "prepend") !== (mixing.verb === "prepend")) ||
    comesBefore(program, mixing, rival, subjectOf(host)) ||
    comesBefore(program, rival, mixing, subjectOf(host))
  );
}

/** The hosts that never reach a module's method, although the code shows that they were meant to. */
export function shadowsOf(program: Program, method: Method): Shadow[] {
  const { owner: module, name, site } = method;
  if (!site || module.methods.get(name) !== method || HOOKS.has(name)) return [];
  const wraps = callsSuper(method) && !testsForSuper(method);
  // A library's module has hosts that we do not see.
  if ((!wraps && module.hosts.length !== 1) || module.gaps.some(({ reason }) => reason === "reopened")) return [];
  // An `include` of what a superclass has already adds nothing, but it still shows what its author wanted.
  const hosts = [...new Set([...hostsOf(module), ...module.hosts.map(({ host }) => host)])]
    .filter(({ kind }) => kind !== "module")
    .slice(0, MAX_HOSTS);
  const blocked = hosts.flatMap((host): Shadow[] => {
    const blocker = blockerOf(host, method);
    const mixing = blocker && mixingInto(host, module);
    return blocker && mixing ? [{ host, blocker, mixing }] : [];
  });
  // An empty method is a placeholder for the host's own.
  if (blocked.length === 0 || codeOf(method)?.node.body.length === 0) return [];
  const worksElsewhere = blocked.length < hosts.length;
  return blocked.filter((shadow) => {
    const { host, blocker, mixing } = shadow;
    const deliberate =
      blocker.body.kind === "undefined" ||
      blocker.body.kind === "generated" ||
      onlyRaises(blocker) ||
      (blocker.body.kind === "alias" && !originalOf(blocker).site);
    const stubbed = blocker.owner.attached?.type === "instance" && blocker.time > mixing.time;
    const buildsOnIt =
      blocker.owner.kind === "module" && hasAncestor(blocker.owner, module) && !isInVain(program, host, mixing, module);
    // A hook that ran for both the module and its host gave each the same method.
    const isTwin = blocker.site?.node === site.node && blocker.body.kind === "def";
    if (
      deliberate ||
      isTwin ||
      stubbed ||
      buildsOnIt ||
      !blocker.certain ||
      !mixing.certain ||
      !mixing.site ||
      (blocker.site && !program.graph.loadTogether(blocker.site.file, mixing.site.file))
    )
      return false;
    // A wrapper that runs for no host at all is dead code. One over Ruby's own `to_s` or `initialize` may be just a default.
    const overCore = findSuperMethod(host, module, name)?.owner.origin === "core" || name === "initialize";
    // A host did not ask for each of the modules that another's hook brings along, and may do without one that serves others.
    const cameAlong = worksElsewhere && hookSteps(mixing.cause).length > 0;
    const meant = wraps
      ? (!worksElsewhere && (!overCore || meansToOverride(program, shadow)) && !guardsSuper(method)) ||
        (!cameAlong && isInVain(program, host, mixing, module))
      : !worksElsewhere &&
        codeOf(blocker) !== undefined &&
        meansToOverride(program, shadow) &&
        (hookThatDefined(blocker) !== undefined || isInVain(program, host, mixing, module));
    return meant && orderIsFixed(program, shadow) && !survivesAsAlias(method, host) && !isHeldAsObject(program, name);
  });
}

/** The mixin whose hook put a method straight into its host. */
export function hookThatDefined({ cause, owner }: Method): Namespace | undefined {
  const [step] = hookSteps(cause);
  const subject = subjectOf(owner);
  return step && step.receiver !== subject && step.receiver.hosts.some(({ host }) => subjectOf(host) === subject)
    ? step.receiver
    : undefined;
}

/** The mixin whose hook or macro put a method straight into its host. */
export function mixinThatDefined(method: Method): Namespace | undefined {
  const macro = method.cause?.kind === "call" ? method.cause.method?.owner : undefined;
  return hookThatDefined(method) ?? (macro?.kind === "module" && method.owner.kind !== "module" ? macro : undefined);
}

/** The method that `method` overwrote, if that one is gone for good. */
export function lostTo(program: Program, method: Method): Method | undefined {
  const { replaced, owner, name } = method;
  if (
    !replaced?.site ||
    !replaced.certain ||
    !method.certain ||
    replaced.site.node === method.site?.node ||
    replaced.body.kind === "undefined" ||
    replaced.body.kind === "inherited"
  )
    return undefined;
  const [before, after] = [replaced, method]
    .map(codeOf)
    .map((code) => code?.file.slice(code.node).replace(/\s+/g, " "));
  if (before !== undefined && before === after && !callsSuper(method)) return undefined;
  const lost =
    comesBefore(program, replaced, method, subjectOf(owner)) &&
    !survivesAsAlias(replaced, owner) &&
    !isHeldAsObject(program, name);
  return lost && !codeContains(method, (node) => node.kind === "call" && /^(bind|bind_call|call)$/.test(node.name))
    ? replaced
    : undefined;
}
