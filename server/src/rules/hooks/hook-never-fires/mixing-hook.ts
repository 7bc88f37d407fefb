import type { Doubt } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { doubtsAboutOrder, doubtsAboutUnseenMixing } from "../../../evidence/load-doubts";
import { nameOf } from "../../../evidence/locations";
import { deadHookFixes } from "../../../fixes/hooks/revive-hook";
import type { Method } from "../../../graph/method";
import { HOOK_NAMES } from "../../../semantics/hooks/hooks";
import { hasRun, type UnfiredHook } from "../../../semantics/hooks/never-fires/mixing-hooks";
import type { Program } from "../../../semantics/program";
import { atDeclaration } from "../../reports";
import { atDefinition, atMixing, code, listed, named } from "../../wording";

const MAX_MIXINGS_SHOWN = 5;

/** A clause that says why Ruby does not call a hook. */
export function whyUnfired(unfired: UnfiredHook): string {
  const { module, verb } = unfired.hook;
  const hosts = listed(unfired.mixings.map(({ host }) => host)) || "its hosts";
  const proper = code(`self.${HOOK_NAMES[verb]}`);
  switch (unfired.kind) {
    case "instance-side":
      return `without \`self.\` it is an ordinary method that ${named(module)} passes on to ${hosts}. Ruby calls ${proper}`;
    case "too-deep":
      return `inside \`class << self\`, \`def self.\` defines it on the singleton class of ${named(module)}, and not on the module`;
    case "misnamed":
      return `the hook that Ruby calls when ${named(module)} is ${HOOK_NAMES[verb]} is named ${proper}`;
    case "other-verb":
      return `it waits for ${code(verb)}, but ${named(module)} is only ever ${HOOK_NAMES[unfired.verb]}, by ${hosts}`;
    case "too-late":
      return `it is defined after ${named(module)} was ${HOOK_NAMES[verb]} by ${hosts}`;
    case "replaced":
      return `a module has only one ${proper}, and a later definition in ${named(module)} replaces this one`;
  }
}

/** A method that something calls by name, on we know not what, may be no hook at all. */
export function doubtsAboutUnknownCallers(program: Program, { name }: Method): Doubt[] {
  const site = program.callsNamed(name).find(({ receivers, args }) => !receivers && args.length === 1);
  return site ? [{ kind: "run-time-code", site, sentence: `${code(name)} is called on an unknown object` }] : [];
}

export function doubtsAboutHook(program: Program, unfired: UnfiredHook): Doubt[] {
  const { module, verb, method } = unfired.hook;
  switch (unfired.kind) {
    case "other-verb":
      return doubtsAboutUnseenMixing(program, module, [verb]);
    case "instance-side": {
      // A module that extends this one would have the method as its hook.
      const isExtendedInView = module.hosts.some((mixing) => mixing.verb === "extend");
      return isExtendedInView ? [] : doubtsAboutUnseenMixing(program, module, ["extend"]);
    }
    case "misnamed":
      return method && method.name !== verb ? doubtsAboutUnknownCallers(program, method) : [];
    case "replaced":
      return method ? doubtsAboutOrder(program, method, unfired.by, module) : [];
    case "too-deep":
    case "too-late":
      return [];
  }
}

/** For a hook of `include`, `extend` or `prepend`. */
export function unfiredHookReport(program: Program, unfired: UnfiredHook): Report {
  const { hook, mixings } = unfired;
  const label = hook.method ? code(hook.method.name) : `The ${code(HOOK_NAMES[hook.verb])} block`;
  // Where modules extend its module too, the method does run as their hook.
  const forWhom = hasRun(program, hook) ? ` for ${named(hook.module)}` : "";
  return {
    claim: "mistake",
    at: nameOf(hook.site),
    message: `${label} never runs${forWhom}: ${whyUnfired(unfired)}.`,
    related: [
      ...(unfired.kind === "replaced" ? atDefinition(unfired.by, "This definition replaces it") : []),
      ...mixings.slice(0, MAX_MIXINGS_SHOWN).flatMap(atMixing),
      ...(mixings.length === 0 ? atDeclaration(hook.module) : []),
    ],
    doubts: doubtsAboutHook(program, unfired),
    fixes: () => deadHookFixes(program, unfired),
  };
}
