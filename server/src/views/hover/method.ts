import { ancestorsOf, explainAncestors, gapsOf } from "../../graph/ancestors";
import type { Gap, GapReason } from "../../graph/gap";
import type { Graph } from "../../graph/graph";
import { type Method, MIXIN_HOOKS } from "../../graph/method";
import { findEntry, findMethod, lookupMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { isOfColumn } from "../../libraries/rails/schema/known-columns";
import { inProject } from "../../semantics/loading/origins";
import { describeCause, describeGaps, describeMixing, namedSeries } from "../causes";
import { isGenerated, shownMethodLabel } from "../members/origins";
import { chainsWith, overridersOf, superTargets } from "../overrides";
import { libraryOf } from "../places";
import { at, type Block, code, joined, list, paragraph, type Phrase, say, series, strong, text } from "../prose";

const MOST_ITEMS = 5;
/** The gaps behind which a whole class or module may hide. */
const UNREAD: ReadonlySet<GapReason> = new Set(["unresolved", "reopened", "computed-ancestor", "unparsed", "limit"]);

function linked(method: Method): Phrase {
  return code(shownMethodLabel(method), method.site);
}

/** "the class side of `Order` and `Invoice`" */
function sides(chains: readonly Namespace[]): Phrase {
  const classes = chains.flatMap((chain) => attachedNamespace(chain) ?? []);
  const instances = chains.filter((chain) => !attachedNamespace(chain));
  return joined(
    [
      ...(instances.length > 0 ? [say`the instance side of ${namedSeries(instances, 3)}`] : []),
      ...(classes.length > 0 ? [say`the class side of ${namedSeries(classes, 3)}`] : []),
    ],
    "; and ",
  );
}

function madeBy(method: Method): Phrase {
  const { body, cause } = method;
  if (body.kind === "alias")
    return say`, an alias of ${body.original ? linked(body.original) : code(body.originalName)}`;
  if (isOfColumn(method)) return text(", for a column");
  if (body.kind === "generated") return say`, made by ${code(body.macro)}`;
  if (body.kind === "attribute" || body.kind === "class-variable")
    return say`, which ${body.writes ? "sets" : "reads"} ${code(body.variable)}`;
  if (body.kind === "class-attribute") return say`, made by ${code("class_attribute")}`;
  return cause ? say`, defined ${describeCause(cause)}` : [];
}

function heading(method: Method, visibility = method.visibility): Block {
  const attached = attachedNamespace(method.owner);
  const library = inProject(method.site) ? undefined : libraryOf(method.owner);
  const side = `${visibility === "public" ? "" : `${visibility} `}${attached ? "class-side" : "instance"} method`;
  return paragraph(
    say`${code(shownMethodLabel(method))} — ${side}${library ? ` from ${library}` : ""}${madeBy(method)}${at(method.site)}`,
  );
}

/** ", unless ...": a lookup that passed an ancestor which we know only in part may really end there. */
function proviso(found: Method, chains: readonly Namespace[], after?: Namespace): Phrase {
  const passed = chains.slice(0, MOST_ITEMS).flatMap((chain) => {
    const ancestors = ancestorsOf(chain);
    return ancestors.slice(after ? ancestors.indexOf(after) + 1 : 0, ancestors.indexOf(found.owner));
  });
  const owners = passed.map((each) => attachedNamespace(each) ?? each);
  const unresolved = owners.find(({ origin }) => origin === "unresolved");
  if (unresolved) return say`, unless ${code(unresolved.label)} has it, which is in no file that was read`;
  const mayHideIt = ({ reason, site, mayDefine }: Gap): boolean =>
    UNREAD.has(reason) && inProject(site) && (mayDefine?.(found.name) ?? true);
  const [gap] = describeGaps(owners.flatMap(({ gaps }) => gaps.filter(mayHideIt)));
  return gap ? say`. Another may come before it: ${gap}` : [];
}

/** Where `super` goes from a method. A target's chains are named only where there are several targets. */
function superItems(method: Method, chains: readonly Namespace[]): Phrase[] {
  const targets = [...superTargets(method, chains)];
  return targets.map(([target, where]) => {
    const gaps = target
      ? []
      : describeGaps(where.flatMap(gapsOf).filter((gap) => gap.mayDefine?.(method.name) ?? true));
    const what = target
      ? say`${linked(target)}${at(target.site)}${proviso(target, where, method.owner)}`
      : gaps[0]
        ? say`unknown: ${gaps[0]}`
        : say`nothing: no later ancestor has ${code(method.name)}`;
    return targets.length > 1 || method.owner.kind === "module" ? say`${what} — on ${sides(where)}` : what;
  });
}

function describeOverriding(method: Method, chains: readonly Namespace[]): Block[] {
  const overrides = [...superTargets(method, chains).keys()].some(Boolean);
  const { replaced } = method;
  return [
    ...(overrides
      ? list(say`${strong("Overrides")}, and ${code("super")} goes to`, superItems(method, chains), MOST_ITEMS)
      : []),
    ...(replaced?.site && replaced.site.node !== method.site?.node
      ? [paragraph(say`${strong("Replaces")} an earlier definition${at(replaced.site)}`)]
      : []),
  ];
}

/** How a method's owner got into some chains, unless that goes without saying or differs between them. */
function describeReach(method: Method, chains: readonly Namespace[]): Block[] {
  const [chain, second] = chains;
  if (!chain || chains.includes(method.owner)) return [];
  const mixings = chains.slice(0, MOST_ITEMS).map((each) =>
    explainAncestors(each)
      .find(({ namespace }) => namespace === method.owner)
      ?.route.at(-1),
  );
  const [mixing] = mixings;
  const isGeneratedOwner = isGenerated(method.owner);
  if (isGeneratedOwner && chains.includes(mixing?.host ?? method.owner)) return [];
  const implied = second ? undefined : (attachedNamespace(chain) ?? chain);
  const way = mixing && !isGeneratedOwner ? describeMixing(mixing, implied) : text("inherited");
  const isOneWay = mixings.every((each) => each === mixing);
  return [paragraph(say`Reaches ${sides(chains)}${isOneWay ? say`: ${way}` : ""}${proviso(method, chains)}`)];
}

/** A call that certainly finds no method, with the place that has one which the caller may have meant. */
function describeMissing(name: string, chains: readonly Namespace[]): Block[] {
  const nearby = chains.flatMap((chain) => {
    const subject = attachedNamespace(chain) ?? chain;
    return [subject, subject.singleton, ...subject.segment.map(({ singleton }) => singleton)].flatMap(
      (side) => findMethod(side, name) ?? [],
    );
  });
  return [
    paragraph(say`There is no ${code(name)} on ${sides(chains)}.`),
    ...list(
      strong("Out of reach from here"),
      [...new Set(nearby)].map((method) => say`${linked(method)}${at(method.site)}`),
      MOST_ITEMS,
    ),
  ];
}

/** What a call runs. `receivers` are the namespaces where its lookup may start. */
export function describeCall(name: string, receivers: readonly Namespace[]): Block[] {
  const found = new Map<Method, Namespace[]>();
  for (const receiver of receivers) {
    const method = findMethod(receiver, name);
    if (method) append(found, method, receiver);
  }
  const [only, ...others] = found;
  if (!only) {
    // A mixin with no host may be counting on any method.
    const isAbsent =
      receivers.length > 0 &&
      receivers.every((receiver) => receiver.kind !== "module" && lookupMethod(receiver, name).kind === "absent");
    return isAbsent ? describeMissing(name, receivers) : [];
  }
  if (others.length > 0) {
    const items = [...found].map(([method, chains]) => say`${linked(method)}${at(method.site)} — on ${sides(chains)}`);
    return list(say`${code(name)} depends on the receiver`, items, MOST_ITEMS);
  }
  const [method, chains] = only;
  return [
    heading(method, chains[0] && findEntry(chains[0], name)?.visibility),
    ...describeReach(method, chains),
    ...(method.site ? describeOverriding(method, chains) : []),
  ];
}

/** A `def`. In a hook it defines one method for each host. */
export function describeDefinition(methods: readonly Method[], graph: Graph): Block[] {
  const [method, ...others] = methods;
  if (!method) return [];
  const attached = attachedNamespace(method.owner);
  const chains = chainsWith(method);
  const isHook = attached !== undefined && MIXIN_HOOKS.has(method.name);
  const keptBack = attached?.kind === "module" && attached.hosts.length > 0 && !isHook && others.length === 0;
  return [
    heading(method),
    ...(others.length > 0 ? [paragraph(say`Also defines ${series(others.map(linked), MOST_ITEMS)}`)] : []),
    ...(keptBack
      ? [paragraph(say`It belongs to ${code(attached.label)} itself: the module's hosts do not get it.`)]
      : []),
    ...(method.owner.kind === "module" && !chains.includes(method.owner)
      ? [paragraph(say`Reaches ${sides(chains)}`)]
      : []),
    ...describeOverriding(method, chains),
    ...list(
      strong("Overridden by"),
      overridersOf(method, graph).map((other) => say`${linked(other)}${at(other.site)}`),
      MOST_ITEMS,
    ),
  ];
}

/** A `super` inside some methods' common body. */
export function describeSuper(methods: readonly Method[]): Block[] {
  return methods
    .slice(0, 3)
    .flatMap((method) =>
      list(say`${code("super")} in ${linked(method)} goes to`, superItems(method, chainsWith(method)), MOST_ITEMS),
    );
}
