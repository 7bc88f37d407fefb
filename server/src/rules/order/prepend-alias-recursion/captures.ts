import { type Method, originalOf } from "../../../graph/method";
import { hasLiteralPart, namePattern } from "../../../graph/name-pattern";
import { calledName, codeContains, codeOf } from "../../../semantics/code/method-code";
import { writtenName } from "../../../semantics/loading/added-names";
import { originOf } from "../../../semantics/loading/origins";
import { type CallNode, literalName, type Node } from "../../../syntax/nodes";
import { SEND_METHODS } from "../../../syntax/reshaping";
import type { Site } from "../../../syntax/source-file";
import { descendants } from "../../../syntax/walk";

/** Where a class took hold of "its" method, and got the prepended one. */
export interface Capture {
  readonly site: Site;
  /** The method whose definition shows when that was. */
  readonly step: Method;
  /** The alias or the variable that holds it. */
  readonly holder: string;
}

/** Whether a computed name that one of some calls sends may be `name`. Those that spell a part of it show which is meant. */
function maySend(calls: readonly CallNode[], name: string): boolean {
  const sent = calls
    .filter((call) => SEND_METHODS.has(calledName(call) ?? ""))
    .flatMap(({ args: [first] }) => (first ? writtenName(first) : []));
  const spelled = sent.filter(hasLiteralPart);
  return spelled.length > 0 ? spelled.some((written) => namePattern(written)(name)) : sent.length > 0;
}

/** A name that is computed, as in `send("_#{name}")`, counts if one run of a macro made both methods. */
export function callsAlias(caller: Method, alias: Method): boolean {
  const code = codeOf(caller);
  const calls = (code ? descendants(code.node) : [])
    .filter((node) => node.kind === "call")
    .filter(({ receiver }) => !receiver || receiver.kind === "self");
  if (calls.some((call) => calledName(call) === alias.name)) return true;
  return alias.cause !== undefined && alias.cause === caller.cause && maySend(calls, alias.name);
}

/** An alias that the class's own method calls. A macro such as `alias_method_chain` is shown where it was called. */
function aliasCapture(own: Method, wrapper: Method): Capture | undefined {
  const step = [...own.owner.methods.values()]
    .filter((each) => each.body.kind === "alias" && each.name !== own.name)
    .find((alias) => originalOf(alias) === wrapper && callsAlias(own, alias));
  if (!step?.site) return undefined;
  const { node } = step.site;
  const isComputed = node.kind === "call" && literalName(node.args.at(-1)) === undefined;
  return { site: isComputed && step.cause?.kind === "call" ? step.cause.site : step.site, step, holder: step.name };
}

function variableName(node: Node | undefined): string | undefined {
  return node?.kind === "local" || node?.kind === "constant" || node?.kind === "cvar" ? node.name : undefined;
}

/** Whether an argument names a method: as a literal, or through the local that also named it for `define_method`. */
function names(argument: Node | undefined, { name, site }: Method): boolean {
  if (argument?.kind !== "local") return literalName(argument) === name;
  return site?.node.kind === "call" && site.node.args.some((each) => variableName(each) === argument.name);
}

/** For `old = instance_method(:x)`, the variable. */
function holderOfMethod(node: Node, method: Method): string | undefined {
  if (node.kind !== "assign" || node.value.kind !== "call" || node.value.name !== "instance_method") return undefined;
  return names(node.value.args[0], method) ? variableName(node.target) : undefined;
}

function binds(method: Method, holder: string): boolean {
  return codeContains(
    method,
    (node) => node.kind === "call" && /^bind(_call)?$/.test(node.name) && variableName(node.receiver) === holder,
  );
}

/** `old = instance_method(:x)`, and then `define_method(:x) { old.bind(self).call }`. */
function objectCapture(own: Method): Capture | undefined {
  const definition = own.body.kind === "def" ? own.body.site : codeOf(own);
  if (!definition?.file.text.includes("instance_method")) return undefined;
  const {
    file,
    node: { start },
  } = definition;
  const mixingSites = own.owner.mixins.flatMap(({ site, cause }) => (site ? originOf(site, cause) : []));
  for (const node of descendants(file.unit(file.unitAt(start)))) {
    const holder = node.end <= start ? holderOfMethod(node, own) : undefined;
    if (!holder || !binds(own, holder)) continue;
    // The graph has no time for the capture. That of the definition will do, if nothing was mixed in between the two.
    const isBetween = (site: Site): boolean =>
      site.file === file && site.node.start > node.start && site.node.start < start;
    if (!mixingSites.some(isBetween)) return { site: { file, node }, step: own, holder };
  }
  return undefined;
}

/** How a class's own method came to call the `wrapper` that is prepended to it. */
export function captureOf(own: Method, wrapper: Method): Capture | undefined {
  return aliasCapture(own, wrapper) ?? objectCapture(own);
}
