import { type Ancestor, explainAncestors, hasAncestor } from "../../graph/ancestors";
import { type Method, methodLabel } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { callsSuper, mayPassOn } from "../../semantics/code/method-code";
import { inProject } from "../../semantics/loading/origins";
import type { Node } from "../../syntax/nodes";
import { describeArrival, describeVerb } from "../causes";
import { callHead } from "../excerpts";
import { declarationOf } from "../places";
import { at, code, type Phrase, say, text } from "../prose";
import { type ChainMember, lookupOf, makerOf } from "./members";
import { remarks, type Row, type RowKind } from "./row";

/** `#close` or `.recent` */
export function memberLabel({ side, method }: ChainMember): string {
  return `${side === "class" ? "." : "#"}${method.name}`;
}

/** "overridden by `Card#close`, which calls super" */
export function describeOverrider({ method, overriddenBy: winner }: ChainMember): Phrase {
  if (!winner) return [];
  if (winner.body.kind === "undefined") return say`removed by ${code("undef")}${at(winner.site)}`;
  if (winner.owner === method.owner) return say`replaced by a later definition${at(winner.site)}`;
  return say`overridden by ${code(methodLabel(winner), winner.site)}${callsSuper(winner) ? ", which calls super" : ""}`;
}

export function describeOverridden({ overrides }: ChainMember): Phrase {
  return overrides ? say`overrides ${code(methodLabel(overrides), overrides.site)}` : [];
}

/** Whether the definition that comes before a member leaves it no way to run. */
function isCutOff({ method, overriddenBy: winner }: ChainMember): boolean {
  return winner !== undefined && (winner.owner === method.owner || !mayPassOn(winner));
}

function kindOf(member: ChainMember): RowKind {
  if (isCutOff(member)) return "inactive";
  return member.visibility === "public" ? "method" : "private-method";
}

function describeMaker(member: ChainMember): Phrase {
  const { body } = member.method;
  return body.kind === "alias" ? say`alias of ${code(body.originalName)}` : text(makerOf(member) ?? "");
}

function methodRow(member: ChainMember, maker: Phrase): Row {
  const { visibility, method, site } = member;
  const note = remarks(
    text(visibility === "public" ? "" : visibility),
    maker,
    describeOverrider(member),
    describeOverridden(member),
    text(method.certain ? "" : "defined under a condition"),
  );
  return { kind: kindOf(member), label: memberLabel(member), note, site, children: [] };
}

/** The macro of a method that lies at one of its entries and not at its call, as a column does in `create_table`. */
function tableMacroOf({ method: { body }, site }: ChainMember): string | undefined {
  const isEntry = site && inProject(site) && (site.node.kind !== "call" || site.node.receiver?.kind === "local");
  return body.kind === "generated" && isEntry ? body.macro : undefined;
}

/** One row for a `def`. The methods of one macro call share a row, as `has_many :tags` does. */
function statementRow(members: readonly ChainMember[]): Row[] {
  const [first, second] = members;
  if (!first) return [];
  const label = tableMacroOf(first) ?? (first.site?.node.kind === "call" ? callHead(first.site) : undefined);
  if (!second || label === undefined) return members.map((each) => methodRow(each, describeMaker(each)));
  const children = members.map((each) => methodRow(each, []));
  return [{ kind: "macro", label, note: [], site: first.site, children }];
}

/** As they stand in the mixin's own file, and then those from elsewhere, as they were defined. */
function inSourceOrder(members: readonly ChainMember[], mixin: Namespace): ChainMember[] {
  const home = declarationOf(mixin)?.file;
  const offsetOf = ({ site }: ChainMember): number =>
    site && site.file === home ? site.node.start : Number.MAX_SAFE_INTEGER;
  return members.toSorted((a, b) => offsetOf(a) - offsetOf(b) || a.method.time - b.method.time);
}

/** The rows for the members that one mixin or class gives: the instance side, and then the class side. */
export function rowsOfMixin(mixin: Namespace, members: readonly ChainMember[]): Row[] {
  const byStatement = new Map<Node | Method | string, ChainMember[]>();
  for (const member of inSourceOrder(members, mixin))
    append(byStatement, tableMacroOf(member) ?? member.site?.node ?? member.method, member);
  const statements = [...byStatement.values()];
  return (["instance", "class"] as const).flatMap((side) =>
    statements.filter((each) => each.at(0)?.side === side).flatMap(statementRow),
  );
}

function mixinRow(mixin: Namespace, members: readonly ChainMember[], note: Phrase): Row {
  const kind = mixin.kind === "module" ? "module" : "class";
  return { kind, label: mixin.label, note, site: declarationOf(mixin), children: rowsOfMixin(mixin, members) };
}

/** What every object has stands in both chains of a class, and is shown once. */
export function withoutRepeats(members: readonly ChainMember[], object: Namespace): ChainMember[] {
  const onInstances = new Set(members.filter(({ side }) => side === "instance").map(({ method }) => method));
  return members.filter(
    ({ side, method }) => side === "instance" || !onInstances.has(method) || !hasAncestor(object, method.owner),
  );
}

/** How a mixin got into a chain, without the place: the row has a place of its own. */
function describeEntry(entry: Ancestor | undefined, subject: Namespace): Phrase {
  if (!entry) return [];
  const mixing = entry.route.at(-1);
  return mixing ? describeVerb(mixing, subject) : describeArrival(entry, subject);
}

/** A row for each class and mixin that gives members, in lookup order, with its members below it. */
export function methodRows(members: readonly ChainMember[], subject: Namespace, object: Namespace): Row[] {
  const byMixin = new Map<Namespace, ChainMember[]>();
  for (const member of withoutRepeats(members, object)) append(byMixin, member.from, member);
  const instanceSide = explainAncestors(subject);
  const classSide = explainAncestors(subject.singleton);
  // What a class extends comes after what it includes, and before its superclass.
  const entries = instanceSide.flatMap((entry, index) => {
    const endsSegment = instanceSide[index + 1]?.holder !== entry.holder;
    return endsSegment ? [entry, ...classSide.filter(({ holder }) => holder.attached === entry.holder)] : [entry];
  });
  entries.push(...classSide);
  const placeOf = (mixin: Namespace): number => entries.findIndex(({ namespace }) => namespace === mixin);
  return [...byMixin]
    .map(([mixin, own]) => ({ mixin, own, place: placeOf(mixin) }))
    .sort((a, b) => Number(a.place < 0) - Number(b.place < 0) || a.place - b.place)
    .map(({ mixin, own, place }) => mixinRow(mixin, own, describeEntry(entries[place], subject)));
}

/** The way of one call through a chain: the method that runs, and then those that `super` reaches or does not. */
export function lookupRows(members: readonly ChainMember[], subject: Namespace): Row[] {
  let fate = "runs";
  let isReached = true;
  return members.map((member) => {
    const { method, side, site, visibility, overriddenBy } = member;
    const entry = explainAncestors(lookupOf(subject, side)).find(({ namespace }) => namespace === method.owner);
    const origin = remarks(
      text(visibility === "public" ? "" : visibility),
      describeMaker(member),
      member.from === entry?.namespace ? describeEntry(entry, subject) : say`from ${code(member.from.label)}`,
    );
    const row = (kind: RowKind, note: Phrase): Row => ({ kind, label: methodLabel(method), note, site, children: [] });
    if (overriddenBy?.owner === method.owner || overriddenBy?.body.kind === "undefined") {
      isReached &&= overriddenBy.body.kind !== "undefined";
      return row("inactive", remarks(describeOverrider(member), origin));
    }
    const result = row(isReached ? "method" : "inactive", remarks(text(isReached ? fate : "not reached"), origin));
    isReached &&= mayPassOn(method);
    fate = "reached by super";
    return result;
  });
}
