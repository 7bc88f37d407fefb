import type { Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { nameOf } from "../../../evidence/locations";
import { initializeSuperFixes } from "../../../fixes/hooks/add-super";
import { ancestorsOf, hasAncestor } from "../../../graph/ancestors";
import type { Method } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { SET_UP_BY_INITIALIZE } from "../../../libraries/habits";
import { mixingOf } from "../../../semantics/chains/sides";
import { concreteClasses } from "../../../semantics/code/selves";
import type { CallUse } from "../../../semantics/code/uses";
import type { Program } from "../../../semantics/program";
import { atMixing, code, named } from "../../wording";

/** For mixins of the standard library whose source we have not read, such as MonitorMixin. */

interface UnreadMixin {
  readonly mixin: Namespace;
  /** The method by which a class may set it up without `super`. */
  readonly setUp: string;
  /** Its methods that need the set-up, and that the class has not overridden. */
  readonly methods: readonly string[];
}

export function unreadMixinsOf(host: Namespace): UnreadMixin[] {
  const chain = ancestorsOf(host);
  return chain.slice(chain.indexOf(host)).flatMap((mixin) => {
    const known = mixin.origin === "unresolved" ? SET_UP_BY_INITIALIZE.get(mixin.name ?? "") : undefined;
    return known ? { mixin, setUp: known.setUp, methods: known.methods.filter((name) => !findMethod(host, name)) } : [];
  });
}

function callsOn(program: Program, host: Namespace, name: string): CallUse[] {
  const isRelated = (each: Namespace): boolean => hasAncestor(each, host) || hasAncestor(host, each);
  return program.callsNamed(name).filter(({ receivers }) => receivers && concreteClasses(receivers).some(isRelated));
}

/** For an `initialize` without `super`, in a class that goes on to use such a mixin. */
export function unreadMixinReport(program: Program, method: Method): Report | undefined {
  const { owner: host, site } = method;
  if (host.kind !== "class" || !site || method.replaced) return undefined;
  for (const { mixin, setUp, methods } of unreadMixinsOf(host)) {
    const [call] = methods.flatMap((name) => callsOn(program, host, name));
    if (!call || callsOn(program, host, setUp).length > 0) continue;
    const mixing = mixingOf(host, mixin);
    return {
      claim: "mistake",
      at: nameOf(site),
      message:
        `This \`initialize\` does not call \`super\`, so ${named(mixin)} never makes its lock for ${named(host)}, ` +
        `and ${code(call.name)} raises NoMethodError.`,
      related: [{ at: nameOf(call), message: "This needs the lock" }, ...(mixing ? atMixing(mixing) : [])],
      doubts: doubtsAboutConditions(method),
      fixes: () => initializeSuperFixes(method, host),
    };
  }
  return undefined;
}
