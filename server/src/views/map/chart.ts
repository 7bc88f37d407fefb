import { type Ancestor, chainGapsOf, explainSegment } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Mixing, Namespace, Verb } from "../../graph/namespace";
import type { Stage } from "../../libraries/rails/callbacks/run-order";
import { isConcernBase } from "../../libraries/rails/concern";
import { isConcern } from "../../semantics/hooks/hooks";
import { inProject } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import { authorOf, narrowStages, stagesFor } from "../callbacks/stages";
import { describeCause, describeGaps, hostOf, placeOfMixing } from "../causes";
import { describeSurprise, isNamedMixin, isPrependedEntry, nameIn, notableSuperclasses } from "../chain-entries";
import { callbackRows } from "../members/callback-rows";
import { type ChainMember, membersOf } from "../members/members";
import {
  describeOverridden,
  describeOverrider,
  memberLabel,
  rowsOfMixin,
  withoutRepeats,
} from "../members/method-rows";
import { isGenerated } from "../members/origins";
import { remarks, type Row } from "../members/row";
import { firstHostOf, hostsOf } from "../mixings";
import { placeLabeler } from "../place-labels";
import { declarationOf, librariesOf, libraryOf } from "../places";
import { plainPhrase } from "../plain-text";
import { count, type Phrase, say, series, text } from "../prose";
import { hookLabels } from "./hook-labels";
// The mixin map as the editor shows it: a level for each class of the chain, with its mixins in lookup order.

export interface ChartBox {
  /** `folded` stands for the mixins that libraries give, and has none of the other facts. */
  readonly kind: "class" | "module" | "unresolved" | "folded";
  readonly namespace: Namespace | undefined;
  /** As short as is clear among its neighbours. */
  readonly name: string;
  readonly fullName: string;
  readonly isConcern: boolean;
  readonly hooks: readonly string[];
  /** What brought it, if its host does not name it: "by a hook of Mentions". */
  readonly cause: Phrase;
  readonly mixedAt: Site | undefined;
  /** Its methods that override, or are overridden by, another of the project's. */
  readonly collisions: readonly Phrase[];
  /** What it adds. */
  readonly rows: readonly Row[];
}

export interface ChartGroup<Box> {
  readonly verb: Verb;
  readonly boxes: readonly Box[];
}

export interface Chart<Box = ChartBox> {
  /** For a module, the classes and modules that mix it in. */
  readonly hosts: readonly ChartGroup<Box>[];
  /** The class or module itself, and then its superclasses. */
  readonly levels: readonly { readonly box: Box; readonly groups: readonly ChartGroup<Box>[] }[];
  /** Why the map may be incomplete. */
  readonly gaps: readonly string[];
}

/** The class or module that is mapped, with what it or, for a module, its first host gets. */
interface Focus {
  readonly program: Program;
  readonly subject: Namespace;
  readonly members: readonly ChainMember[];
  readonly stages: readonly Stage[];
}

const VERBS_IN_LOOKUP_ORDER = ["prepend", "include", "extend"] as const;

function collisionsAmong(members: readonly ChainMember[]): Phrase[] {
  const isWritten = (method: Method | undefined): boolean =>
    inProject(method?.site) && method?.body.kind !== "generated";
  return members.flatMap((member) => {
    const how = remarks(
      isWritten(member.overriddenBy) ? describeOverrider(member) : [],
      isWritten(member.overrides) ? describeOverridden(member) : [],
    );
    return how.length > 0 && isWritten(member.method) ? [say`${memberLabel(member)}: ${how}`] : [];
  });
}

function boxOf({ program, stages }: Focus, namespace: Namespace, members: readonly ChainMember[]): ChartBox {
  const ownStages = narrowStages(stages, (each) => !each.routineFor && authorOf(each.call) === namespace);
  const kind = namespace.kind === "module" ? "module" : "class";
  return {
    kind: namespace.origin === "unresolved" ? "unresolved" : kind,
    namespace,
    name: namespace.label,
    fullName: namespace.label,
    isConcern: isConcern(namespace),
    hooks: hookLabels(namespace, program.graph),
    cause: [],
    mixedAt: undefined,
    collisions: collisionsAmong(members),
    rows: [...callbackRows(ownStages, namespace), ...rowsOfMixin(namespace, members)],
  };
}

function membersFrom({ members }: Focus, namespace: Namespace): ChainMember[] {
  return members.filter(({ from }) => from === namespace);
}

function mixinBox(focus: Focus, entry: Ancestor, neighbours: readonly Ancestor[]): ChartBox {
  const { namespace, holder, route } = entry;
  const name = (each: Namespace): Phrase => nameIn(focus.subject, each, neighbours);
  const isOnClassSide = ({ method, side }: ChainMember): boolean => side === "class" && method.owner === namespace;
  const members = holder.attached ? focus.members.filter(isOnClassSide) : membersFrom(focus, namespace);
  const mixing = route.at(-1);
  return {
    ...boxOf(focus, namespace, members),
    name: plainPhrase(name(namespace)),
    cause: remarks(text(holder.attached && isPrependedEntry(entry) ? "prepended" : ""), describeSurprise(entry, name)),
    mixedAt: mixing && placeOfMixing(mixing),
  };
}

function foldedBoxes(entries: readonly Ancestor[]): ChartBox[] {
  const modules = entries.map(({ namespace }) => namespace);
  if (modules.length === 0) return [];
  const name = count(modules.length, "module");
  const rows = modules.map((module): Row => {
    return {
      kind: "module",
      label: module.label,
      note: text(libraryOf(module) ?? ""),
      site: declarationOf(module),
      children: [],
    };
  });
  const libraries = librariesOf(modules).map(text);
  const cause = libraries.length > 0 ? say`from ${series(libraries, 2)}` : [];
  const nothing = { namespace: undefined, isConcern: false, hooks: [], mixedAt: undefined, collisions: [] };
  return [{ ...nothing, kind: "folded", name, fullName: name, cause, rows }];
}

/** Being a concern is a badge on a module, and no box beside it. */
function groupsOf(focus: Focus, holder: Namespace): ChartGroup<ChartBox>[] {
  const isShown = ({ namespace, route }: Ancestor): boolean =>
    route.length > 0 && !isGenerated(namespace) && !isConcernBase(namespace);
  const instanceSide = explainSegment(holder).filter(isShown);
  const entriesByVerb: Record<Verb, Ancestor[]> = {
    prepend: instanceSide.filter(isPrependedEntry),
    include: instanceSide.filter((entry) => !isPrependedEntry(entry)),
    extend: explainSegment(holder.singleton).filter(isShown),
  };
  return VERBS_IN_LOOKUP_ORDER.flatMap((verb) => {
    const named = entriesByVerb[verb].filter((entry) => isNamedMixin(entry, focus.subject));
    const folded = foldedBoxes(entriesByVerb[verb].filter((entry) => !named.includes(entry)));
    const boxes = [...named.map((entry) => mixinBox(focus, entry, named)), ...folded];
    return boxes.length > 0 ? [{ verb, boxes }] : [];
  });
}

function hostGroups(focus: Focus): ChartGroup<ChartBox>[] {
  const hostBox = (mixing: Mixing): ChartBox => ({
    ...boxOf(focus, hostOf(mixing), []),
    cause: mixing.cause ? describeCause(mixing.cause) : [],
    mixedAt: placeOfMixing(mixing),
  });
  const mixings = hostsOf(focus.subject);
  return VERBS_IN_LOOKUP_ORDER.map((verb) => ({
    verb,
    boxes: mixings.filter((mixing) => mixing.verb === verb).map(hostBox),
  })).filter(({ boxes }) => boxes.length > 0);
}

export function chartOf(program: Program, subject: Namespace): Chart {
  const receiver = (subject.kind === "module" && firstHostOf(subject)) || subject;
  const members = withoutRepeats(membersOf(program, receiver, { libraries: false }), program.graph.object);
  const focus = { program, subject, members, stages: stagesFor(program, subject) };
  const gaps = [...chainGapsOf(subject), ...chainGapsOf(subject.singleton)];
  return {
    hosts: hostGroups(focus),
    levels: [subject, ...notableSuperclasses(subject)].map((holder) => ({
      box: boxOf(focus, holder, membersFrom(focus, holder)),
      groups: groupsOf(focus, holder),
    })),
    gaps: describeGaps(gaps.filter(({ site }) => libraryOf(subject) !== undefined || inProject(site))).map((gap) =>
      plainPhrase(gap, placeLabeler(program)),
    ),
  };
}
