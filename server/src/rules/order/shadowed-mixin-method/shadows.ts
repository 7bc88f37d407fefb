import { hasAncestor } from "../../../graph/ancestors";
import { HOOKS, type Method, originalOf } from "../../../graph/method";
import { findSuperMethod } from "../../../graph/method-lookup";
import type { Mixing, Namespace } from "../../../graph/namespace";
import { CONCERN_CLASS_METHODS } from "../../../libraries/concern";
import { blockerOf } from "../../../semantics/chains/shadowing";
import { subjectOf } from "../../../semantics/chains/sides";
import { guardsSuper, testsForSuper } from "../../../semantics/chains/super-target";
import { callsSuper, codeOf, onlyRaises, survivesAsAlias } from "../../../semantics/code/method-code";
import { distinct, hostsOf } from "../../../semantics/code/selves";
import { hookRunsAround, hookThatDefined } from "../../../semantics/hooks/hook-runs";
import { isConcern, reactsTo } from "../../../semantics/hooks/hooks";
import { comesBefore } from "../../../semantics/loading/fixed-order";
import { isInLibrary, originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { liesWithin } from "../../../syntax/containment";
import { visibleSite } from "../../../syntax/source-file";

/** A mixin's method that one host never runs, because `blocker` comes first and does not call `super`. */
export interface Shadow {
  readonly method: Method;
  readonly host: Namespace;
  readonly blocker: Method;
  readonly mixing: Mixing;
}

const MAX_HOSTS = 200;

export function mixingInto(host: Namespace, module: Namespace): Mixing | undefined {
  const link = host.links.find(({ namespace }) => namespace === module);
  return link?.mixing ?? host.mixins.find(({ mixin }) => mixin === module);
}

/** A method that only its own module calls. */
function isHelper(program: Program, { name, owner }: Method): boolean {
  const calls = program.callsNamed(name);
  return calls.length > 0 && calls.every(({ region }) => region.methods.some((caller) => caller.owner === owner));
}

/** Whether a host that names a mixin gets nothing at all from it. */
function isMixedInVain(program: Program, { host, mixing, method: { owner: module } }: Shadow): boolean {
  if (mixing.mixin !== module || module.segment.length > 1 || module.gaps.length > 0) return false;
  if (reactsTo(program.graph, module, mixing.verb)) return false;
  if (isConcern(module) && module.constants.has(CONCERN_CLASS_METHODS)) return false;
  return [...module.methods.values()].every((each) => blockerOf(host, each) || isHelper(program, each));
}

/** Whether the mixing came after the method that hides it, and from outside the body that holds that method. */
function isPatch(program: Program, { host, blocker, mixing }: Shadow): boolean {
  if (blocker.owner !== host || !mixing.site) return false;
  if (!comesBefore(program, blocker, mixing, subjectOf(host))) return false;
  if (hookRunsAround(blocker.cause).length > 0) return true;
  const { file, node } = visibleSite(originOf(mixing.site, mixing.cause));
  const body = file.nodesAt(node.start).findLast(({ kind }) => kind === "class" || kind === "module");
  return !body || !blocker.site || !liesWithin(blocker.site, { file, node: body });
}

/** `undef`, a delegation, a method that raises and an alias of one of Ruby's all mean to hide what lies behind. */
function hidesOnPurpose(blocker: Method): boolean {
  const { kind } = blocker.body;
  if (kind === "undefined" || kind === "generated" || onlyRaises(blocker)) return true;
  return kind === "alias" && !originalOf(blocker).site;
}

function isOrdinaryOverride(program: Program, shadow: Shadow): boolean {
  const { method, blocker, mixing, host } = shadow;
  if (hidesOnPurpose(blocker) || survivesAsAlias(method, host)) return true;
  const isStub = blocker.owner.attached?.type === "instance" && blocker.time > mixing.time;
  // A hook that ran for both the module and its host gave each the same method.
  const isSameCode = blocker.site?.node === method.site?.node && blocker.body.kind === "def";
  if (isStub || isSameCode) return true;
  const buildsOnMixin = blocker.owner.kind === "module" && hasAncestor(blocker.owner, method.owner);
  return buildsOnMixin && !isMixedInVain(program, shadow);
}

function wrapperWasMeantToRun(program: Program, shadow: Shadow, runsElsewhere: boolean): boolean {
  const { method, host, mixing } = shadow;
  if (runsElsewhere) {
    // A host did not ask for each of the modules that another's hook brings along.
    return hookRunsAround(mixing.cause).length === 0 && isMixedInVain(program, shadow);
  }
  if (isMixedInVain(program, shadow)) return true;
  // A wrapper that runs for no host is dead code. But one over Ruby's own `to_s` or `initialize` may be just a default.
  const target = findSuperMethod(host, method.owner, method.name);
  const mayBeDefault = method.name === "initialize" || target?.owner.origin === "core";
  return !guardsSuper(method) && (!mayBeDefault || isPatch(program, shadow));
}

function overrideWasMeantToRun(program: Program, shadow: Shadow): boolean {
  if (!codeOf(shadow.blocker) || !isPatch(program, shadow)) return false;
  return hookThatDefined(shadow.blocker) !== undefined || isMixedInVain(program, shadow);
}

/** An `include` of what a superclass has already adds nothing, but it still shows what its author wanted. */
function intendedHosts(module: Namespace): Namespace[] {
  const hosts = distinct([...hostsOf(module), ...module.hosts.map(({ host }) => host)]);
  return hosts.filter(({ kind }) => kind !== "module").slice(0, MAX_HOSTS);
}

/** A library's module has hosts that we do not see, so its methods run there. */
function servesUnseenHosts({ gaps, declarations: [first] }: Namespace): boolean {
  return gaps.some(({ reason }) => reason === "reopened") || (first !== undefined && isInLibrary(first));
}

/** The hosts that never reach a module's method, although the code shows that they were meant to. */
export function shadowsOf(program: Program, method: Method): Shadow[] {
  const { owner: module, name } = method;
  if (module.kind !== "module" || module.methods.get(name) !== method || HOOKS.has(name)) return [];
  const wraps = callsSuper(method) && !testsForSuper(method);
  if (!wraps && module.hosts.length !== 1) return [];
  const hosts = intendedHosts(module);
  const shadows = hosts.flatMap((host): Shadow[] => {
    const blocker = blockerOf(host, method);
    const mixing = blocker && mixingInto(host, module);
    return blocker && mixing ? [{ method, host, blocker, mixing }] : [];
  });
  // An empty method is a placeholder for the host's own.
  if (shadows.length === 0 || codeOf(method)?.node.body.length === 0) return [];
  const runsElsewhere = shadows.length < hosts.length || servesUnseenHosts(module);
  const wasMeantToRun = (shadow: Shadow): boolean =>
    wraps
      ? wrapperWasMeantToRun(program, shadow, runsElsewhere)
      : !runsElsewhere && overrideWasMeantToRun(program, shadow);
  const loadTogether = ({ blocker, mixing }: Shadow): boolean =>
    !!mixing.site && (!blocker.site || program.graph.loadTogether(blocker.site.file, mixing.site.file));
  return shadows.filter(
    (shadow) => loadTogether(shadow) && !isOrdinaryOverride(program, shadow) && wasMeantToRun(shadow),
  );
}
