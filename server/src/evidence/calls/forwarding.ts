import { type Method, methodLabel } from "../../graph/method";
import { definitionsInChain, findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { NARROW_METHOD_MISSING } from "../../libraries/habits";
import { forwardingBaseOf } from "../../semantics/calls/forwarding-bases";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import { calledName, codeContains } from "../../semantics/code/method-code";
import { isInLibrary } from "../../semantics/loading/origins";
import { literalName, type Node } from "../../syntax/nodes";
import { SEND_METHODS } from "../../syntax/reshaping";
import { contains } from "../../syntax/walk";
import type { Doubt } from "../doubts";

/** `target.send(name, …)` and its kin, with a computed name. Returns the target. */
function targetOfSend(node: Node): Node | undefined {
  const sends = node.kind === "call" && (SEND_METHODS.has(node.name) || node.name === "method");
  return sends && literalName(node.args[0]) === undefined && node.receiver?.kind !== "self" ? node.receiver : undefined;
}

/** `delegate name, to: :instance` and its kin, with a computed name. */
function delegatesComputedName(node: Node): boolean {
  const delegates = node.kind === "call" && /^(delegate|def_(single_)?delegators?)$/.test(node.name);
  return delegates && node.args.some(({ kind }) => kind === "local");
}

/** What a class forwards to is mostly an instance of its own. What an instance forwards to is mostly not its class. */
function leadsToOtherSide(lookup: Namespace, fallback: Method): boolean {
  const { body, site } = fallback;
  if (body.kind === "generated") {
    return isClassSide(lookup) || (site !== undefined && contains(site.node, (node) => literalName(node) === "class"));
  }
  const isClassOrModule = (target: Node): boolean => target.kind === "constant" || calledName(target) === "class";
  return codeContains(fallback, (node) => {
    if (isClassSide(lookup) && delegatesComputedName(node)) return true;
    const target = targetOfSend(node);
    return target !== undefined && (isClassSide(lookup) || isClassOrModule(target));
  });
}

function methodMissingDoubt(lookup: Namespace, fallback: Method): Doubt {
  const { site } = fallback;
  const label = `\`${methodLabel(fallback)}\``;
  return leadsToOtherSide(lookup, fallback)
    ? { kind: "forwarded", site, sentence: `${label} passes such calls on` }
    : { kind: "method-missing", site, sentence: `${label} answers it` };
}

function servesFindersAlone({ site, owner }: Method): boolean {
  return site !== undefined && isInLibrary(site) && NARROW_METHOD_MISSING.test(owner.label);
}

function methodMissingDoubts(lookup: Namespace): Doubt[] {
  return definitionsInChain(lookup, "method_missing")
    .filter((fallback) => fallback.body.kind !== "builtin" && !(isClassSide(lookup) && servesFindersAlone(fallback)))
    .map((fallback) => methodMissingDoubt(lookup, fallback));
}

/** A `method_added` that defines methods may copy each new one to the other side, as that of `Prime` does. */
function methodAddedDoubt(lookup: Namespace): Doubt | undefined {
  const hook = findMethod(subjectOf(lookup).singleton, isClassSide(lookup) ? "method_added" : "singleton_method_added");
  if (hook?.body.kind !== "def" || subjectOf(hook.owner).origin === "core") return undefined;
  const { site } = hook.body;
  if (isInLibrary(site) || !site.file.reshapes(site.node.unit)) return undefined;
  return { kind: "forwarded", site, sentence: `\`${methodLabel(hook)}\` may copy each new method to the other side` };
}

function forwardingBaseDoubt(lookup: Namespace): Doubt | undefined {
  const base = forwardingBaseOf(lookup);
  return base && { kind: "forwarded", site: undefined, sentence: `\`${base.label}\` passes calls on the class on` };
}

/** The ways in which an object may answer a call that it has no method for. */
export function forwardingDoubts(lookup: Namespace): Doubt[] {
  const others = [methodAddedDoubt(lookup), forwardingBaseDoubt(lookup)];
  return [...methodMissingDoubts(lookup), ...others.filter((doubt) => doubt !== undefined)];
}
