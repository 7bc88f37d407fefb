import type { Doubt } from "../../../evidence/doubts";
import type { Location, Report } from "../../../evidence/finding";
import { doubtsAboutConditions, doubtsAboutMethodObjects, doubtsAboutOrder } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { type Method, methodLabel } from "../../../graph/method";
import type { Mixing } from "../../../graph/namespace";
import { blockerOf } from "../../../semantics/chains/shadowing";
import { subjectOf } from "../../../semantics/chains/sides";
import { callsSuper } from "../../../semantics/code/method-code";
import { areAlternatives } from "../../../semantics/loading/fixed-order";
import { isInLibrary } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { atDefinition, atMixing, code, listed, named } from "../../wording";
import { mixingInto, type Shadow, shadowsOf } from "./shadows";

function label(method: Method): string {
  return code(method.owner.attached?.type === "instance" ? method.name : methodLabel(method));
}

/** Between two included modules, or two prepended ones, the later comes first. Otherwise the verb decides. */
function doubtsAboutPosition(program: Program, { host, blocker, mixing }: Shadow): Doubt[] {
  const rival = blocker.owner.kind === "module" ? mixingInto(host, blocker.owner) : undefined;
  const other = rival ?? blocker;
  const [first, second] = other.time < mixing.time ? [other, mixing] : [mixing, other];
  const orderDecides = rival && rival !== mixing && (rival.verb === "prepend") === (mixing.verb === "prepend");
  return orderDecides || areAlternatives(program, mixing, other)
    ? doubtsAboutOrder(program, first, second, subjectOf(host))
    : doubtsAboutConditions(mixing, blocker);
}

function describe(shadows: readonly Shadow[], { method, blocker, mixing, host }: Shadow): string {
  const hosts = host.attached?.type === "instance" ? `this ${named(host)}` : listed(shadows.map((each) => each.host));
  const isBehindModule = blocker.owner.kind === "module";
  const order = isBehindModule
    ? `${named(blocker.owner)} comes before it in the ancestors`
    : `a class's own methods come before those that it ${mixing.verb}s`;
  const advice = isBehindModule
    ? `Mix in ${named(method.owner)} last, in a statement of its own`
    : "`prepend` puts a module in front";
  return `${label(method)} never runs for ${hosts}: ${order}, and ${label(blocker)} does not call \`super\`. ${advice}.`;
}

function shadowReport(program: Program, all: readonly Shadow[], at: Location): Report | undefined {
  const undoubted = all.filter((shadow) => doubtsAboutPosition(program, shadow).length === 0);
  const shadows = undoubted.length > 0 ? undoubted : all;
  const [first] = shadows;
  return (
    first && {
      claim: "mistake",
      at,
      message: describe(shadows, first),
      related: shadows
        .slice(0, 3)
        .flatMap(({ blocker, mixing }) => [
          ...atDefinition(blocker, `${label(blocker)} runs instead`),
          ...atMixing(mixing),
        ]),
      doubts: [...doubtsAboutPosition(program, first), ...doubtsAboutMethodObjects(program, first.method, first.host)],
    }
  );
}

/** For a mixin's method that comes too late in the ancestors. `siblings` are all the methods that its code defines. */
export function hiddenMethodReport(program: Program, method: Method, siblings: readonly Method[]): Report | undefined {
  // A `define_method` in a loop is not dead while it runs under other names.
  const runsUnderOtherName = ({ host }: Shadow): boolean =>
    siblings.some((each) => each.owner === method.owner && each.name !== method.name && !blockerOf(host, each));
  const shadows = shadowsOf(program, method).filter((shadow) => !runsUnderOtherName(shadow));
  return method.site && shadows.length > 0 ? shadowReport(program, shadows, nameOf(method.site)) : undefined;
}

/** For the project's `include` of a gem's wrapper, which the host never reaches. */
export function hiddenGemMethodReport(program: Program, mixing: Mixing): Report | undefined {
  const { mixin, host, site } = mixing;
  if (!site || !mixin.declarations.every(isInLibrary)) return undefined;
  const [shadow] = [...mixin.methods.values()]
    .filter((method) => callsSuper(method) && blockerOf(host, method))
    .flatMap((method) => shadowsOf(program, method).filter((each) => each.mixing === mixing));
  return shadow && shadowReport(program, [shadow], firstLineOf(site));
}
