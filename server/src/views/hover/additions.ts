import { explainAncestors } from "../../graph/ancestors";
import type { Cause } from "../../graph/context";
import { HOOKS, type Method } from "../../graph/method";
import type { Mixing, Namespace } from "../../graph/namespace";
import type { Node } from "../../syntax/nodes";
import { describeCause, hostOf, named, namedSeries } from "../causes";
import { foldChain } from "../chain";
import { type Block, code, list, paragraph, type Phrase, say, series, strong, text } from "../prose";

const MOST_METHODS = 5;
const MOST_MODULES = 8;

/** Whether a call set off a cause. Of `include A, B`, only the hooks of the `mixin` in question count. */
function stemsFrom(cause: Cause | undefined, call: Node, mixin: Namespace | undefined): boolean {
  if (!cause) return false;
  const isOtherArgument =
    call.kind === "call" && call.args.length > 1 && mixin !== undefined && cause.receiver !== mixin;
  return (cause.site.node === call && !isOtherArgument) || stemsFrom(cause.outer, call, mixin);
}

function methodNames(methods: readonly Method[]): Phrase {
  const callable = methods.filter(({ body }) => body.kind !== "undefined" && body.kind !== "inherited");
  const publicFirst = callable.toSorted(
    (a, b) => Number(a.visibility !== "public") - Number(b.visibility !== "public"),
  );
  return series(
    publicFirst.map(({ name, site }) => code(name, site)),
    MOST_METHODS,
  );
}

/** The modules and methods that one side of a host owes to a call. */
function gainsOf(side: Namespace, host: Namespace, call: Node, mixin: Namespace | undefined): Phrase[] {
  const isByCall = (mixing: Mixing): boolean =>
    (mixing.site?.node === call && mixing.mixin === (mixin ?? mixing.mixin)) || stemsFrom(mixing.cause, call, mixin);
  const gained = explainAncestors(side).filter(
    ({ holder, route: [first] }) => holder === side && first && isByCall(first),
  );
  const modules =
    gained.length > MOST_MODULES
      ? foldChain(gained, host)
      : gained.map(({ namespace, route }) => {
          const cause = route.at(-1)?.site?.node === call ? undefined : route.at(-1)?.cause;
          const methods = methodNames([...namespace.methods.values()]);
          return say`${named(namespace)}${cause ? say` (${describeCause(cause)})` : ""}${methods.length > 0 ? say`: ${methods}` : ""}`;
        });
  const defined = [...side.methods.values()].filter(({ cause }) => stemsFrom(cause, call, mixin));
  return defined.length > 0
    ? [...modules, say`defined on ${code(host.label)} itself: ${methodNames(defined)}`]
    : modules;
}

/** What a macro such as `acts_as_list` mixed into, or defined on, the class that called it. */
export function describeMacroGains(host: Namespace, call: Node): Block[] {
  return [
    ...list(strong("Adds to the instance side"), gainsOf(host, host, call, undefined), MOST_MODULES),
    ...list(strong("Adds to the class side"), gainsOf(host.singleton, host, call, undefined), MOST_MODULES),
  ];
}

/** What one `include`, `extend` or `prepend` adds to each side. In a hook it runs for many hosts, and the first stands for all. */
export function describeAdditions(mixings: readonly Mixing[]): Block[] {
  const [first] = mixings;
  if (!first?.site) return [];
  const { mixin, verb, site } = first;
  const host = first.host.attached?.type === "namespace" ? first.host.attached : first.host;
  const hosts = [...new Set(mixings.map(hostOf))];
  const heading = paragraph(
    say`${code(verb)} ${named(mixin)} in ${namedSeries(hosts, 3)}${hosts.length > 1 ? say`. For ${code(host.label)} it does this:` : ""}`,
  );
  if (mixin.origin === "unresolved")
    return [
      heading,
      paragraph(say`${code(mixin.label)} is not defined in any file that was read, so what it adds is unknown.`),
    ];

  const section = (title: string, side: Namespace): Block[] => {
    const gains = gainsOf(side, host, site.node, mixin);
    const reason =
      side === first.host ? say`nothing: ${code(host.label)} has ${code(mixin.label)} already` : text("nothing");
    return gains.length > 0 ? list(strong(title), gains, MOST_MODULES) : [paragraph(say`${strong(title)} ${reason}`)];
  };
  const kept = [...(mixin.singletonIfAny?.methods.values() ?? [])].filter(
    ({ name, site: source, visibility }) =>
      source && visibility === "public" && !HOOKS.has(name) && !mixin.methods.has(name),
  );
  return [
    heading,
    ...section("Adds to the instance side", host),
    ...section("Adds to the class side", host.singleton),
    ...(kept.length > 0 && host !== mixin
      ? [
          paragraph(
            say`${strong("Stays on the module")} ${methodNames(kept)}: ${code(verb)} does not pass on ${code("self.")} methods`,
          ),
        ]
      : []),
  ];
}
