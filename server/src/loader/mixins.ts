import { hasAncestor } from "../graph/ancestors";
import { mix } from "../graph/chains";
import { timed } from "../graph/journal/recording";
import { findMethod } from "../graph/method-lookup";
import { type Namespace, singletonOf, type Verb } from "../graph/namespace";
import { ask, CHAIN } from "../graph/questions";
import type { Instance, Value } from "../graph/value";
import type { Site } from "../syntax/source-file";
import { type Call, derive } from "./call";
import { dispatch } from "./dispatch";
import type { Loader } from "./loader";

/** For each verb, the method that changes the chain and the hook that follows it. */
export const PROTOCOLS = {
  include: ["append_features", "included"],
  prepend: ["prepend_features", "prepended"],
  extend: ["extend_object", "extended"],
} as const satisfies Record<Verb, readonly [string, string]>;

export function isVerb(name: string): name is Verb {
  return name === "include" || name === "extend" || name === "prepend";
}

function hostFor(verb: Verb, object: Namespace | Instance): Namespace {
  return verb === "extend" || object.type === "instance" ? singletonOf(object) : object;
}

/** What `append_features` and its siblings do: it changes the chain, and fires no hook. */
export function addToChain(loader: Loader, verb: Verb, object: Value | undefined, mixin: Namespace, site: Site): void {
  if (object?.type !== "namespace" && object?.type !== "instance")
    return loader.graph.trace.strayMixins.add({ verb, mixin, site });
  const host = hostFor(verb, object);
  const { cause, certain } = loader.run;
  const inDoubt = !certain && !hasAncestor(host, mixin);
  const mixing = timed({ verb, host, mixin, site, cause, certain, time: ++loader.clock });
  if (!mix(mixing)) return host.addGap({ reason: "conflict", site, subject: mixin.label });
  loader.graph.trace.addMixing(mixing);
  if (inDoubt) host.addGap({ reason: "conditional-ancestor", site, subject: mixin.label, mayDefine: () => false });
}

function mixOne(loader: Loader, verb: Verb, call: Call, mixin: Value): void {
  const { receiver, site } = call;
  const host = receiver.type === "namespace" || receiver.type === "instance" ? hostFor(verb, receiver) : undefined;
  if (mixin.type !== "namespace" || mixin.kind !== "module") {
    if (mixin.type === "namespace" && mixin.origin !== "unresolved")
      loader.graph.trace.refusals.add(loader.occurrence(site, { kind: "class-as-mixin", verb, subject: mixin }));
    host?.addGap({ reason: "computed-ancestor", site, subject: verb });
  } else if (loader.run.unlikely > 0) {
    loader.graph.trace.escaped.add(mixin);
    ask(mixin.singleton, CHAIN);
    const hooked =
      findMethod(mixin.singleton, PROTOCOLS[verb][1])?.body.kind !== "builtin" ||
      mixin.singleton.segment.length > 1 ||
      mixin.origin === "unresolved";
    host?.addGap({
      reason: "conditional-ancestor",
      site,
      subject: mixin.label,
      mayDefine: (name) => hooked || findMethod(mixin, name) !== undefined,
      spells: (name) => findMethod(mixin, name) !== undefined,
    });
  } else {
    for (const step of PROTOCOLS[verb]) dispatch(loader, derive(call, mixin, step, [receiver]), "hook");
  }
}

/** `include A, B` includes B and then A, so that A comes first in the chain. */
export function mixIn(loader: Loader, verb: Verb, call: Call): Value {
  for (const mixin of call.args.toReversed()) mixOne(loader, verb, call, mixin);
  return call.receiver;
}
