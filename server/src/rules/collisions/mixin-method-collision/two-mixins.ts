import type { Doubt } from "../../../evidence/doubts";
import type { Evidence, Location, Report } from "../../../evidence/finding";
import { doubtsAboutConditions, doubtsAboutMethodObjects } from "../../../evidence/load-doubts";
import { nameOf } from "../../../evidence/locations";
import { type Method, methodLabel } from "../../../graph/method";
import type { Mixing } from "../../../graph/namespace";
import { mixingOf } from "../../../semantics/chains/sides";
import { arityOf, rejects } from "../../../semantics/code/arity";
import { distinct } from "../../../semantics/code/selves";
import type { Hiding } from "../../../semantics/collisions/hidden-methods";
import { ownCallsOf, ownUsesOf } from "../../../semantics/collisions/related-mixins";
import { isTestOnly, purposeOf } from "../../../semantics/loading/file-purposes";
import { areAlternatives } from "../../../semantics/loading/fixed-order";
import { originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import type { Site } from "../../../syntax/source-file";
import { atDefinition, atMixing, code, named } from "../../wording";
import { isKnownOverride, suppliesStep } from "./intent";

const MAX_USES = 3;

function label(method: Method): string {
  return code(methodLabel(method));
}

function mixingsOf({ winner, loser, host }: Hiding): readonly Mixing[] {
  return distinct([loser, winner].flatMap(({ owner }) => (host && mixingOf(host, owner)) ?? []));
}

function doubtsAbout(program: Program, hiding: Hiding): Doubt[] {
  const { winner, loser, host } = hiding;
  const mixings = mixingsOf(hiding);
  const [first, second] = mixings;
  const doubts = [
    ...doubtsAboutConditions(...mixings, winner, loser),
    ...doubtsAboutMethodObjects(program, loser, host ?? loser.owner),
  ];
  if (!first?.site || !second?.site) return doubts;
  const apart =
    !program.graph.loadTogether(first.site.file, second.site.file) || areAlternatives(program, first, second);
  const sentence = "the two modules may never be mixed in by one process";
  return apart ? [{ kind: "other-program", site: second.site, sentence }, ...doubts] : doubts;
}

function evidenceFor(hiding: Hiding, uses: readonly Site[], at: Location): Evidence[] {
  const { winner, loser } = hiding;
  return [
    ...atDefinition(loser, `${label(loser)} is hidden`),
    ...atDefinition(winner, `${label(winner)} runs instead`),
    ...uses.slice(0, MAX_USES).map((use) => ({ at: nameOf(use), message: `${named(loser.owner)} means its own here` })),
    ...mixingsOf(hiding).flatMap(atMixing),
  ].filter((each) => each.at.file !== at.file || each.at.start !== at.start);
}

function describe({ winner, loser, host }: Hiding, fails: boolean): string {
  const hides = `${label(winner)} hides ${label(loser)}`;
  const outcome = `gets that of ${named(winner.owner)}${fails ? ", and raises ArgumentError" : ""}`;
  const ownCall = `${named(loser.owner)} means its own ${code(loser.name)}, but ${outcome}.`;
  if (host) return `${hides} in ${named(host)}. ${ownCall}`;
  const order = "Rails mixes all helpers into each, and the last in the alphabet comes first";
  return `${hides} in every view: ${order}.${fails ? ` ${ownCall}` : ""}`;
}

/** A test may put two mixins of the program into one class, as the program never does. */
function isTestSetup(program: Program, hiding: Hiding): boolean {
  if (isTestOnly(program, hiding.loser.owner) && isTestOnly(program, hiding.winner.owner)) return false;
  return mixingsOf(hiding).some(({ site, cause }) => site && purposeOf(program, originOf(site, cause).file) === "test");
}

export function collisionReport(program: Program, hiding: Hiding, at: Location | undefined): Report | undefined {
  const { winner, loser, host } = hiding;
  const uses = ownUsesOf(program, loser);
  // Templates are not read, and any of them may call a helper.
  if (!at || (host && uses.length === 0)) return undefined;
  if (isKnownOverride(program, hiding) || isTestSetup(program, hiding)) return undefined;
  const failing = ownCallsOf(program, loser.owner, loser.name).filter(
    (call) => rejects(arityOf(winner), call) && !rejects(arityOf(loser), call),
  );
  const fails = failing.length > 0;
  if (host && !fails && suppliesStep(program, hiding)) return undefined;
  return {
    claim: "mistake",
    at,
    message: describe(hiding, fails),
    related: evidenceFor(hiding, fails ? failing : uses, at),
    doubts: doubtsAbout(program, hiding),
  };
}
