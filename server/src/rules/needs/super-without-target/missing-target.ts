import { doubtsAboutAbsence } from "../../../evidence/calls/absence";
import { type Doubt, isSpecific } from "../../../evidence/doubts";
import type { Evidence, Report } from "../../../evidence/finding";
import { conditionDoubt } from "../../../evidence/load-doubts";
import { ancestorsOf, chainGapsOf } from "../../../graph/ancestors";
import { hidesAncestors } from "../../../graph/gap";
import { HOOKS, type Method } from "../../../graph/method";
import { definitionsInChain, findSuperMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { callerOn } from "../../../semantics/calls/callers";
import { hasUnseenHosts } from "../../../semantics/calls/failing-calls";
import { hasImaginedHosts } from "../../../semantics/chains/imagined-hosts";
import { singletonOverride, singletonTargetOf, wrapperOnWrongSide } from "../../../semantics/chains/missed-overrides";
import { blockerOf } from "../../../semantics/chains/shadowing";
import { isClassSide, isUniversal, mixingOf, subjectOf } from "../../../semantics/chains/sides";
import { guardsSuper, superCallsIn } from "../../../semantics/chains/super-target";
import { callsSuper, codeOf, survivesAsAlias } from "../../../semantics/code/method-code";
import { hostsOf } from "../../../semantics/code/selves";
import type { SuperUse } from "../../../semantics/code/uses";
import type { Program } from "../../../semantics/program";
import type { SuperNode } from "../../../syntax/nodes";
import type { SourceFile } from "../../../syntax/source-file";
import { replacedSuperTarget } from "../../order/shadowed-mixin-method/replaced";
import { atDeclaration, superKeyword } from "../../reports";
import { atDefinition, atMixing, code, listed, named } from "../../wording";

const MAX_HOSTS = 200;
const MAX_JUDGED = 12;

/** One class for whose instances a method runs. A `def` in a hook makes a method for each of its hosts. */
interface Run {
  readonly host: Namespace;
  readonly method: Method;
}

function runsOf(method: Method): Run[] {
  const { owner, name } = method;
  if (owner.methods.get(name) !== method) return [];
  const hosts = owner.kind === "module" ? hostsOf(owner).slice(0, MAX_HOSTS) : [owner];
  return hosts.filter((host) => !blockerOf(host, method)).map((host) => ({ host, method }));
}

/** Whether a `super` is sure to pass an argument. A bare one passes those of its method. */
function passesArguments({ host, method }: Run, { args }: SuperNode): boolean {
  if (args) return args.some(({ kind }) => kind !== "splat" && kind !== "hash" && kind !== "opaque");
  const roles = codeOf(method)?.node.parameters.map(({ role }) => role) ?? [];
  if (roles.some((role) => role === "required" || role === "optional" || role === "keyword")) return true;
  // With `*args` it passes on what the method in front of it has passed.
  const chain = definitionsInChain(host, method.name);
  const front = roles.includes("rest") ? chain[chain.indexOf(method) - 1] : undefined;
  return front !== undefined && superCallsIn(front).some(({ node }) => passesArguments({ host, method: front }, node));
}

/** The `initialize` that every object has takes no arguments, so for a `super` with some it is as good as none. */
function fails({ host, method }: Run, call: SuperNode): boolean {
  const target = findSuperMethod(host, method.owner, method.name);
  if (!target) return true;
  const isBare = target.name === "initialize" && target.body.kind === "builtin" && target.owner.name === "BasicObject";
  return isBare && passesArguments({ host, method }, call) && !hasCoreSuperclass(host);
}

/** Our table of Ruby's own classes need not list an `initialize` that they have. */
function hasCoreSuperclass(host: Namespace): boolean {
  return ancestorsOf(host).some((each) => each.kind === "class" && each.origin === "core" && !isUniversal(each));
}

/** Whether another rule knows the cause: a method that was replaced, a mixin's `self.` method, or the wrong side. */
function hasOwnRule(program: Program, { host, method }: Run, call: SuperUse): boolean {
  if (!call.conditional && singletonTargetOf(method)) return true;
  if (HOOKS.has(method.name) || replacedSuperTarget(method) || singletonOverride(program, method)) return true;
  const mixing = mixingOf(host, method.owner);
  return mixing !== undefined && wrapperOnWrongSide(program, mixing) !== undefined;
}

/** Whether the chain has an unread part after a method. Its `super` is the author's word that the target lies there. */
function hasUnreadPartAfter({ host, method: { owner, name } }: Run): boolean {
  const chain = ancestorsOf(host);
  // A class that was not read has ancestors of its own, which may come after any mixin.
  const after = [host, ...chain.slice(chain.indexOf(owner))];
  // A module that was not read may have a hook that extends its host.
  const gaps = [...after.flatMap((each) => each.gaps), ...(isClassSide(host) ? chainGapsOf(host) : [])];
  return gaps.some((gap) => (hidesAncestors(gap) || gap.reason === "native") && (gap.mayDefine?.(name) ?? true));
}

/** The same holds for any other code that we could not follow, though there it is less plain. */
function doubtsAboutTarget(program: Program, { host, method }: Run, file: SourceFile): Doubt[] {
  const countsOn = ({ site, sentence }: Doubt): Doubt => ({
    kind: "relies-on-unread",
    site,
    sentence: `it may be that ${sentence}`,
  });
  return doubtsAboutAbsence(program, { classes: [host], exact: true, name: method.name, file })
    .filter(({ kind }) => kind !== "descendant-has-it" && kind !== "unread-ancestor")
    .map((doubt) => (isSpecific(doubt) ? doubt : countsOn(doubt)));
}

/** A mixin's method may be of no use to some of its hosts, and a gem's may be meant for hosts that are out of view. */
function doubtsAboutReach(program: Program, { host, method }: Run, failsForAll: boolean, call: SuperUse): Doubt[] {
  const { owner } = method;
  const hasOtherHosts = owner.kind === "module" && (hasUnseenHosts(program, owner) || hasImaginedHosts(program, owner));
  const isReached = !call.conditional && callerOn(program, method, host) !== undefined;
  if ((failsForAll && !hasOtherHosts) || isReached) return [];
  return [{ kind: "unreached", site: undefined, sentence: `nothing shows that it runs for ${named(host)}` }];
}

/** Each `super` of a method, but for those in a block that is handed to unknown code, which may make a method of it. */
function ownSuperCalls(program: Program, method: Method): SuperUse[] {
  return superCallsIn(method)
    .flatMap(({ file, node }) => program.uses(file, file.unitAt(node.start)).supers.filter((use) => use.node === node))
    .filter(({ region }) => region.methods.includes(method) && !region.assumed);
}

/** A class knows its own ancestors, so its `super if invalid` may be there to raise NoMethodError. */
function doubtsAboutIntent({ method }: Run, call: SuperUse): Doubt[] {
  const mayRefuse = call.conditional && method.owner.kind !== "module" && !method.replaced && !method.cause;
  return mayRefuse ? [conditionDoubt(call)] : [];
}

function describe({ host, method }: Run, hosts: readonly Namespace[]): string {
  const { name, owner, replaced } = method;
  const whom = listed(hosts);
  if (name === "initialize")
    return `\`super\` raises ArgumentError for ${whom}: it passes arguments, and the only \`initialize\` left is Object's, which takes none. Write \`super()\`.`;
  const lack = `\`super\` raises NoMethodError for ${whom}: nothing after ${owner.kind === "module" ? named(owner) : "it"} in the ancestors has ${isClassSide(host) ? "a class method " : ""}${code(name)}.`;
  return replaced?.site
    ? `${lack} This definition replaces the earlier one; to wrap that, \`prepend\` a module.`
    : lack;
}

function evidence({ host, method }: Run): Evidence[] {
  const mixing = mixingOf(host, method.owner);
  return [
    ...(method.replaced ? atDefinition(method.replaced, "This definition is replaced") : []),
    ...(mixing ? atMixing(mixing) : atDeclaration(subjectOf(host))),
  ];
}

/** For each `super` in one piece of code, which gave rise to `methods`. */
export function* missingTargetReports(program: Program, methods: readonly Method[]): Iterable<Report> {
  const [first] = methods;
  if (!first || !callsSuper(first)) return;
  const runs = methods.flatMap(runsOf);
  const lacksTarget = ({ host, method }: Run): boolean =>
    method.name === "initialize" || !findSuperMethod(host, method.owner, method.name);
  if (!runs.some(lacksTarget) || guardsSuper(first)) return;
  for (const call of ownSuperCalls(program, first)) {
    const failing = runs.filter((run) => fails(run, call.node) && !hasUnreadPartAfter(run));
    const judged = failing
      .filter((run) => !hasOwnRule(program, run, call) && !survivesAsAlias(run.method, run.host))
      .slice(0, MAX_JUDGED)
      .map((run) => ({
        run,
        doubts: [
          ...doubtsAboutTarget(program, run, call.file),
          ...doubtsAboutIntent(run, call),
          ...doubtsAboutReach(program, run, failing.length === runs.length, call),
        ],
      }));
    const undoubted = judged.filter(({ doubts }) => doubts.length === 0);
    const { run, doubts } = undoubted[0] ?? judged[0] ?? {};
    if (!run) continue;
    const hosts = undoubted.length > 0 ? undoubted.map((each) => each.run.host) : [run.host];
    yield { claim: "raises", at: superKeyword(call), message: describe(run, hosts), related: evidence(run), doubts };
  }
}
