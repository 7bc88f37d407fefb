import { doubtOfGap } from "../../../evidence/calls/gaps";
import type { Doubt } from "../../../evidence/doubts";
import type { Evidence, Report } from "../../../evidence/finding";
import { firstLineOf } from "../../../evidence/locations";
import { chainGapsOf } from "../../../graph/ancestors";
import { methodLabel } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { distinct } from "../../../semantics/code/selves";
import type { Region } from "../../../semantics/code/uses";
import { isFromGem, isTestOnly } from "../../../semantics/loading/file-purposes";
import type { Program } from "../../../semantics/program";
import type { Node } from "../../../syntax/nodes";
import { atDeclaration } from "../../reports";
import { atMixing, code, listed, named } from "../../wording";
import { type ConstantLookup, lookupsOn } from "./lookups";
import { type ConstantSetting, dependsOnHost } from "./settings";

/** A constant that goes to `home`, its lexical scope, from code that runs for `hosts`. */
interface Misplaced extends ConstantSetting {
  readonly home: Namespace;
  readonly hosts: readonly Namespace[];
  /** The Concern whose `included` or `prepended` block it stands in. */
  readonly concern: Namespace | undefined;
}

type Consequence = Omit<Report, "at">;

/** The classes and modules that a block or a `class << x` body was run for. */
function hostsOfRegion({ graph }: Program, { node }: Region): readonly Namespace[] {
  const selves = (graph.trace.contexts.get(node) ?? []).flatMap(({ self }) => (self.type === "namespace" ? self : []));
  return distinct(node.kind === "singleton-class" ? selves.flatMap((self) => attachedNamespace(self) ?? []) : selves);
}

/** For each block that a Concern keeps for its hosts, that Concern. */
export function concernsByBlock({ graph }: Program): Map<Node, Namespace> {
  const found = new Map<Node, Namespace>();
  for (const [concern, { blocks }] of graph.trace.concerns)
    for (const { block } of blocks.values()) if (block.type === "closure") found.set(block.site.node, concern);
  return found;
}

/** A sentence, without its full stop, that says where the constant goes and why. */
function whereItGoes({ graph }: Program, { target, region, home, hosts }: Misplaced, contrast = ""): string {
  const name = code(target.name);
  if (region.node.kind === "singleton-class")
    return `${name} is set on the singleton class of ${listed(hosts)}, because \`class <<\` opens a scope of its own`;
  const place = home === graph.object ? "at the top level" : `on ${named(home)}`;
  return `${name} is set ${place}${contrast}, because a block does not change where constants go`;
}

function atMixings({ concern, home }: Misplaced): Evidence[] {
  return (concern ?? home).hosts.slice(0, 5).flatMap(atMixing);
}

function doubtsAboutLookup({ on, finds }: ConstantLookup, name: string): Doubt[] {
  if (finds) return [];
  const fallback = findMethod(on.singleton, "const_missing");
  if (fallback?.site?.file.role === "project")
    return [{ kind: "run-time-code", site: fallback.site, sentence: `${code(methodLabel(fallback))} may supply it` }];
  return chainGapsOf(on).flatMap((gap) => doubtOfGap(gap, name) ?? []);
}

function lookupFails(
  program: Program,
  constant: Misplaced,
  lookups: readonly ConstantLookup[],
): Consequence | undefined {
  const { home, hosts, target } = constant;
  const failing = lookups.find(({ finds, on }) => !finds || ![home, on, ...hosts].includes(finds));
  if (!failing) return undefined;
  const raises = !failing.finds && failing.node.kind === "constant";
  const otherwise = failing.finds ? `finds that of ${named(failing.finds)}` : "finds nothing";
  return {
    claim: raises ? "raises" : "mistake",
    message: `${whereItGoes(program, constant)}. Looking it up on ${named(failing.on)} ${raises ? "raises NameError" : otherwise}.`,
    related: [{ at: firstLineOf(failing), message: `${named(failing.on)} has no ${code(target.name)} of its own` }],
    doubts: doubtsAboutLookup(failing, target.name),
  };
}

function hostsShareIt(
  program: Program,
  constant: Misplaced,
  lookups: readonly ConstantLookup[],
): Consequence | undefined {
  const { hosts, guarded, statement, target } = constant;
  const related = atMixings(constant);
  if (hosts.length < 2 || related.length === 0) return undefined;
  // `A::Error` and `B::Error` read as two classes.
  const askedOn = distinct(lookups.map(({ on }) => on).filter(({ constants }) => !constants.has(target.name)));
  const isExpectedApart = dependsOnHost(constant) || (statement.kind !== "assign" && askedOn.length > 1);
  if (guarded && !isExpectedApart) return undefined;
  const outcome = guarded
    ? "share the one that the first of them made"
    : "share one value, which each of them overwrites";
  return { claim: "mistake", message: `${whereItGoes(program, constant)}: ${listed(hosts)} ${outcome}.`, related };
}

function anotherBlockOverwritesIt(program: Program, constant: Misplaced): Consequence | undefined {
  const { file, home, hosts, target, region, guarded } = constant;
  const winner = home.constants.get(target.name)?.site;
  if (guarded || winner?.file !== file || winner.node.start <= target.start) return undefined;
  const winnerRegion = program.regionAt(file, winner.node.start);
  if (winnerRegion?.node.kind !== "block" || winnerRegion === region) return undefined;
  return {
    claim: "mistake",
    message: `${whereItGoes(program, constant, `, and not on ${listed(hosts)}`)}. Another block then overwrites it.`,
    related: [{ at: firstLineOf(winner), message: `This sets the same ${code(target.name)}` }],
  };
}

function secondHostWouldShareIt(program: Program, constant: Misplaced): Consequence | undefined {
  const { concern, hosts, guarded } = constant;
  const isPerHost = dependsOnHost(constant);
  if (!concern || (guarded && !isPerHost)) return undefined;
  // A gem's Concern that the gem does not use itself is there for any number of hosts.
  const awaitsHosts = isFromGem(program, concern) && hosts.every((host) => isTestOnly(program, host));
  const where = whereItGoes(program, constant, `, and not on ${listed(hosts) || "the host"}`);
  return {
    claim: isPerHost || awaitsHosts ? "mistake" : "notable",
    message: `${where}. A second host would ${guarded ? "share" : "overwrite"} it.`,
    related: concern.hosts.length > 0 ? atMixings(constant) : atDeclaration(concern),
  };
}

/** For a constant in a block or a `class << x` body that runs for a host. */
export function misplacedConstantReport(program: Program, setting: ConstantSetting): Report | undefined {
  const { file, region, target } = setting;
  const home = region.scopes[0]?.namespace;
  const hosts = hostsOfRegion(program, region).filter((host) => host !== home);
  const concern = program.memo(concernsByBlock, undefined).get(region.node);
  if (!home || target.scope || (hosts.length === 0 && !concern)) return undefined;
  const constant = { ...setting, home, hosts, concern };
  const lookups = lookupsOn(program, hosts, target.name).filter((each) => program.graph.loadTogether(each.file, file));
  const inBlock = (): Consequence | undefined =>
    hostsShareIt(program, constant, lookups) ??
    anotherBlockOverwritesIt(program, constant) ??
    secondHostWouldShareIt(program, constant);
  const consequence = lookupFails(program, constant, lookups) ?? (region.node.kind === "block" ? inBlock() : undefined);
  return consequence && { ...consequence, at: firstLineOf({ file, node: target }) };
}
