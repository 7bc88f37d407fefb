import type { Evidence, Report } from "../../../evidence/finding";
import { doubtsAboutUnseenMixing } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { classHookFixes } from "../../../fixes/hooks/class-hook";
import type { Method } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { type UnfiredClassHook, whyClassHookNeverFires } from "../../../semantics/hooks/never-fires/class-hooks";
import type { Program } from "../../../semantics/program";
import { atDeclaration } from "../../reports";
import { atMixing, code, listed, named } from "../../wording";
import { doubtsAboutUnknownCallers } from "./mixing-hook";

function why({ kind, holder, watched }: UnfiredClassHook): string {
  const expected = `Ruby calls it as a class method of ${listed(watched) || "the host"}, but this one is`;
  switch (kind) {
    case "instance-side":
      return `${expected} a method of instances`;
    case "on-module":
      return `${expected} on ${named(holder)} itself, and no host gets a module's \`self.\` methods`;
    case "misnamed":
      return `${named(holder)} is a class, and cannot be mixed in. The hook for a subclass is \`inherited\``;
  }
}

function atFirstSubclass(watched: readonly Namespace[]): Evidence[] {
  const subclass = watched.flatMap(({ subclasses }) => subclasses).find(({ kind }) => kind === "class");
  const site = subclass?.declarations[0];
  return site ? [{ at: firstLineOf(site), message: "This subclass does not set it off" }] : [];
}

/** For `inherited` and the other hooks that Ruby calls on a class. */
export function classHookReport(program: Program, method: Method): Report | undefined {
  const unfired = whyClassHookNeverFires(program, method);
  if (!unfired || !method.site) return undefined;
  const { kind, holder, watched } = unfired;
  const watchesSubclasses = method.name === "inherited" || kind === "misnamed";
  const mayReachClasses = kind === "instance-side" && holder.kind === "module";
  return {
    claim: "mistake",
    at: nameOf(method.site),
    message: `${code(method.name)} never runs: ${why(unfired)}.`,
    related: [
      ...holder.hosts.slice(0, 3).flatMap(atMixing),
      ...(watchesSubclasses ? atFirstSubclass(watched) : []),
      ...(holder.hosts.length === 0 ? atDeclaration(holder) : []),
    ],
    doubts: [
      ...(mayReachClasses ? doubtsAboutUnseenMixing(program, holder, ["extend"]) : []),
      ...(watchesSubclasses ? [] : doubtsAboutUnknownCallers(program, method)),
    ],
    fixes: () => classHookFixes(program, method, unfired),
  };
}
