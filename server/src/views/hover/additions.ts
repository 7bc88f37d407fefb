import { type Ancestor, explainSegment } from "../../graph/ancestors";
import type { Cause } from "../../graph/context";
import { HOOKS, type Method, methodLabel } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Mixing, type Namespace, type Verb } from "../../graph/namespace";
import type { MissedCall } from "../../graph/trace";
import type { Stage } from "../../libraries/rails/callbacks/run-order";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import { narrowStages, siteOfCall, stagesOf } from "../callbacks/stages";
import { callbackLabel } from "../callbacks/wording";
import { describeCause, hostOf, named, namedSeries } from "../causes";
import { type ChainMember, lookupOf, type MemberSide, membersOf } from "../members/members";
import { isCompanionName, isGenerated, mixinOfEntry, stepsOf } from "../members/origins";
import { type Block, code, count, list, paragraph, type Phrase, say, series, strong, text } from "../prose";
import { describeOverrides } from "./summaries";

const MOST_METHODS = 8;
const MOST_MODULES = 5;
/** A statement with more mixins than this is summed up. */
const MOST_DESCRIBED = 2;

/** What a host owes to one statement. */
interface Gains {
  readonly modules: readonly Ancestor[];
  readonly members: readonly ChainMember[];
  readonly stages: readonly Stage[];
  /** The calls that it set off on the host, and whose methods are in no file that was read. */
  readonly unread: readonly MissedCall[];
}

/** Whether a statement set off a cause. Of `include A, B`, only what the `mixin` in question did counts. */
function stemsFrom(cause: Cause | undefined, call: Node, mixin: Namespace | undefined): boolean {
  const hasOthers = mixin !== undefined && call.kind === "call" && call.args.length > 1;
  return stepsOf(cause).some(({ site, receiver }) => site.node === call && (!hasOthers || receiver === mixin));
}

function gainsOf(program: Program, host: Namespace, call: Node, mixin: Namespace | undefined): Gains {
  const isCaused = ({ cause }: { readonly cause: Cause | undefined }): boolean => stemsFrom(cause, call, mixin);
  const isNamed = (mixing: Mixing): boolean => mixing.site?.node === call && mixing.mixin === (mixin ?? mixing.mixin);
  const modules = [host, host.singleton]
    .flatMap(explainSegment)
    .filter(({ route: [first] }) => first && (isNamed(first) || isCaused(first)))
    .filter((entry) => mixinOfEntry(entry) !== host && !isGenerated(entry.namespace));
  const isGained = ({ method, side }: ChainMember): boolean =>
    isCaused(method) ||
    method.site?.node === call ||
    modules.some(({ namespace, holder }) => namespace === method.owner && holder === lookupOf(host, side));
  const misses = program.graph.trace.misses.values().flat();
  return {
    modules,
    members: membersOf(program, host, { libraries: true }).filter(isGained),
    stages: narrowStages(
      stagesOf(program, host),
      (each) => !each.routineFor && (isCaused(each.call) || each.call.site.node === call),
    ),
    unread: misses.filter((miss) => miss.receiver === host && isCaused(miss) && !findMethod(host.singleton, miss.name)),
  };
}

/** Public methods first, and of those the ones that a `def` writes. */
function methodNames(methods: readonly Pick<Method, "name" | "site" | "visibility">[]): Phrase {
  const rank = ({ visibility, site }: (typeof methods)[number]): number =>
    2 * Number(visibility !== "public") + Number(site?.node.kind !== "def");
  const distinct = methods.filter(({ name }, index) => methods.findIndex((each) => each.name === name) === index);
  const names = distinct.sort((a, b) => rank(a) - rank(b)).map(({ name, site }) => code(name, site));
  return series(names, MOST_METHODS);
}

function labelled(label: string, content: Phrase): Phrase[] {
  return content.length > 0 ? [say`${label}: ${content}`] : [];
}

function describeModule({ namespace, route }: Ancestor): Phrase {
  const cause = route.at(-1)?.cause;
  return say`${named(namespace)}${cause ? say` (${describeCause(cause)})` : ""}`;
}

function describeStage({ name, callbacks }: Stage): Phrase[] {
  const [only, second] = callbacks;
  if (!only) return [];
  const label = only.filter?.type === "closure" ? "a block" : callbackLabel(only);
  return [say`${code(name, siteOfCall(only.call))} (${second ? String(callbacks.length) : label})`];
}

function gainItems({ modules, members, stages, unread }: Gains, mixins: readonly Namespace[]): Phrase[] {
  const onSide = (side: MemberSide): Phrase =>
    methodNames(
      members
        .filter((member) => member.side === side)
        .map(({ method, site, visibility }) => ({ name: method.name, site, visibility })),
    );
  const further = modules.filter(
    (entry) => !mixins.includes(entry.namespace) && !isCompanionName(entry.namespace.simpleName),
  );
  const calls = [...new Map(unread.map(({ name, site }) => [name, code(name, site)])).values()];
  return [
    ...labelled("instance side", onSide("instance")),
    ...labelled("class side", onSide("class")),
    ...labelled("callbacks", series(stages.flatMap(describeStage), MOST_MODULES)),
    ...labelled("modules", series(further.map(describeModule), MOST_MODULES)),
    ...(calls.length > 0
      ? [say`whatever ${series(calls, MOST_MODULES)} may add (not defined in any file that was read)`]
      : []),
  ];
}

/** What a macro such as `acts_as_list` mixed into, or defined on, the class that called it. */
export function describeMacroGains(program: Program, host: Namespace, call: Node): Block[] {
  return list(say`${strong("Adds")} to ${code(host.label)}`, gainItems(gainsOf(program, host, call, undefined), []));
}

function describeKeptMethods(mixin: Namespace, verb: Verb): Block[] {
  const isKept = ({ name, site, visibility }: Method): boolean =>
    site !== undefined && visibility === "public" && !HOOKS.has(name) && !mixin.methods.has(name);
  const kept = [...(mixin.singletonIfAny?.methods.values() ?? [])].filter(isKept);
  if (kept.length === 0) return [];
  return [
    paragraph(
      say`${strong("Stays on the module")} ${methodNames(kept)}: ${code(verb)} does not pass on ${code("self.")} methods`,
    ),
  ];
}

function describeNoGain({ modules }: Gains, mixin: Namespace, host: Namespace): Block {
  if (modules.length === 0)
    return paragraph(say`${strong("Adds nothing")}: ${code(host.label)} has ${code(mixin.label)} already`);
  return paragraph(say`${strong("Adds no methods")} to ${code(host.label)}`);
}

function hostGaining({ host }: Mixing): Namespace {
  return attachedNamespace(host) ?? host;
}

/** What one mixin of an `include`, `extend` or `prepend` adds. In a hook it runs for many hosts, and the first stands for all. */
export function describeAdditions(program: Program, mixing: Mixing | undefined): Block[] {
  if (!mixing?.site || mixing.mixin.origin === "unresolved") return [];
  const { mixin, verb, site } = mixing;
  const host = hostGaining(mixing);
  const gains = gainsOf(program, host, site.node, mixin);
  const items = gainItems(gains, [mixin]);
  const overridden = gains.members.filter(
    ({ overriddenBy }) => overriddenBy && !gains.members.some(({ method }) => method === overriddenBy),
  );
  const winners = overridden.flatMap(({ overriddenBy: winner }) =>
    winner ? [code(methodLabel(winner), winner.site)] : [],
  );
  return [
    ...(items.length > 0
      ? list(say`${strong("Adds")} to ${code(host.label)}`, items)
      : [describeNoGain(gains, mixin, host)]),
    ...describeOverrides(gains.members),
    ...(winners.length > 0 ? [paragraph(say`${strong("Overridden by")} ${series(winners, MOST_MODULES)}`)] : []),
    ...(host === mixin ? [] : describeKeptMethods(mixin, verb)),
  ];
}

/** "`include` of 24 modules adds 210 instance methods and 45 class methods". */
function sumUp(program: Program, mixing: Mixing, call: Node, mixins: readonly Namespace[]): Block[] {
  const host = hostGaining(mixing);
  const gains = gainsOf(program, host, call, undefined);
  const names = (side: MemberSide): number =>
    new Set(gains.members.filter((member) => member.side === side).map(({ method }) => method.name)).size;
  const sums = `${count(names("instance"), "instance method")} and ${count(names("class"), "class method")}`;
  const unresolved = mixins.filter(({ origin }) => origin === "unresolved");
  const items = [
    text(sums),
    ...gainItems({ ...gains, members: [] }, mixins),
    ...(unresolved.length > 0 ? [say`whatever ${namedSeries(unresolved, MOST_MODULES)} may add (not found)`] : []),
  ];
  return [
    paragraph(
      say`${code(mixing.verb)} of ${mixins.length} modules in ${named(host)}. The hover on each name has its part.`,
    ),
    ...list(say`Together they ${strong("add")}`, items),
    ...describeOverrides(gains.members),
  ];
}

/** A whole `include`, `extend` or `prepend`. */
export function describeMixingCall(program: Program, mixings: readonly Mixing[]): Block[] {
  const mixins = [...new Set(mixings.map(({ mixin }) => mixin))];
  const [first] = mixings;
  if (first?.site && mixins.length > MOST_DESCRIBED) return sumUp(program, first, first.site.node, mixins);
  return mixins.flatMap((mixin) => {
    const own = mixings.filter((mixing) => mixing.mixin === mixin);
    const hosts = namedSeries([...new Set(own.map(hostOf))], 3);
    const unknown =
      mixin.origin === "unresolved" ? ". No file that was read defines it, so what it adds is unknown." : "";
    return [
      paragraph(say`${code(own[0]?.verb ?? "include")} ${named(mixin)} in ${hosts}${unknown}`),
      ...describeAdditions(program, own[0]),
    ];
  });
}
