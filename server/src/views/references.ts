import { descendantsOf } from "../graph/ancestors";
import { type Method, originalOf } from "../graph/method";
import { definitionsInChain, findMethod } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import { acceptsArguments } from "../semantics/code/arguments";
import { callsSuper, codeOf } from "../semantics/code/method-code";
import { canBeSameObject, type Selves, selvesIn } from "../semantics/code/selves";
import type { CallUse } from "../semantics/code/uses";
import { inProject } from "../semantics/loading/origins";
import type { Program } from "../semantics/program";
import { likelyReceivers } from "../semantics/records/model-values";
import { CALLS, LITERALS } from "../syntax/roles";
import type { Site } from "../syntax/source-file";
import { descendants } from "../syntax/walk";
import { constructedClasses } from "./constructed-classes";
import { methodsMeantBy } from "./navigation";
import { declarationOf } from "./places";
import type { Subject } from "./subject";

/** The classes whose objects run one of some methods when they are sent a name: at once, or by way of `super`. */
function lookupsReaching(targets: ReadonlySet<Method>, lookups: readonly Namespace[], name: string): Namespace[] {
  return lookups.filter((lookup) => reaches(targets, definitionsInChain(lookup, name)));
}

function reaches(targets: ReadonlySet<Method>, definitions: readonly Method[]): boolean {
  const last = definitions.find(
    (method) => targets.has(originalOf(method)) || targets.has(method) || !callsSuper(method),
  );
  return last !== undefined && (targets.has(last) || targets.has(originalOf(last)));
}

/** An alias stands in the owner of its original, or below it. */
function aliasesOf(targets: ReadonlySet<Method>, lookups: readonly Namespace[]): Method[] {
  return lookups
    .flatMap(({ methods }) => [...methods.values()])
    .filter((method) => method.body.kind === "alias" && !targets.has(method) && targets.has(originalOf(method)));
}

/** Most receivers have no known class. A call on an unknown object is a reference unless something rules that out. */
function blindCallMayReach(use: CallUse, method: Method): boolean {
  const { node, onSelf, symbol } = use;
  if (!acceptsArguments(method, use)) return false;
  // What a gem that was not read calls `Faraday.get` is no method of the project's.
  if (node.receiver?.kind === "constant" && !symbol) return false;
  const ignoresVisibility = onSelf || (symbol !== undefined && node.block?.kind !== "block-pass");
  return ignoresVisibility || method.visibility !== "private";
}

/** Whether a call's receiver is only ever a new object of other classes, which answer the call themselves. */
function goesToOtherClasses(program: Program, { file, node, name, symbol }: CallUse, receivers: Selves): boolean {
  const classes = symbol ? undefined : constructedClasses(program, node.receiver && { file, node: node.receiver });
  if (!classes?.length || canBeSameObject(selvesIn(classes, true), receivers)) return false;
  // One of the project's that lacks the method may be a decorator.
  return classes.every((each) => !inProject(declarationOf(each)) || findMethod(each, name));
}

function callsReaching(program: Program, name: string, lookups: readonly Namespace[], method: Method): Site[] {
  const receivers = selvesIn(lookups, true);
  const mayReach = (use: CallUse): boolean => {
    const likely = likelyReceivers(program, use);
    if (likely) return canBeSameObject(likely, receivers);
    return blindCallMayReach(use, method) && !goesToOtherClasses(program, use, receivers);
  };
  return program
    .mentions(name, CALLS | LITERALS)
    .filter(({ file }) => file.role !== "library")
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter((use) => use.name === name && mayReach(use))
    .map(({ file, node, symbol }) => ({ file, node: symbol ?? node }));
}

/** Each `super` in a method of the name from which, in some chain, the lookup goes on to a target. */
function supersReaching(
  program: Program,
  targets: ReadonlySet<Method>,
  lookups: readonly Namespace[],
  name: string,
): Site[] {
  const callers = lookups.flatMap((lookup) => {
    const chain = definitionsInChain(lookup, name);
    return chain.filter((method, index) => callsSuper(method) && reaches(targets, chain.slice(index + 1)));
  });
  return [...new Set(callers)].flatMap((method) => {
    const code = codeOf(method);
    if (!code || !inProject(code)) return [];
    return descendants(code.node).flatMap((node) => (node.kind === "super" ? [{ file: code.file, node }] : []));
  });
}

function referencesToMethods(program: Program, methods: readonly Method[]): (Site | undefined)[] {
  const [first] = methods;
  if (!first) return [];
  const targets = new Set(methods);
  const lookups = [...new Set(methods.flatMap(({ owner }) => descendantsOf(owner)))];
  const aliases = aliasesOf(targets, lookups);
  const byName = new Map([...aliases, first].map((method) => [method.name, method]));
  const calls = [...byName].flatMap(([name, method]) => {
    const reaching = lookupsReaching(targets, lookups, name);
    return reaching.length > 0 ? callsReaching(program, name, reaching, method) : [];
  });
  const supers = [...byName.keys()].flatMap((name) => supersReaching(program, targets, lookups, name));
  return [...calls, ...supers, ...aliases.map(({ site }) => site)];
}

/** Where "find references" leads: to the project's calls that can reach a method, or to the uses of an object's `@x`. */
export function referencesOf(subject: Subject, program: Program, withDefinition: boolean): (Site | undefined)[] {
  if (subject.kind === "object") {
    const { name, selves } = subject;
    const uses = selves ? program.variablesNamed(name) : [];
    return uses.filter((use) => inProject(use) && selves && use.holders && canBeSameObject(selves, use.holders));
  }
  const methods = methodsMeantBy(subject);
  return [...(withDefinition ? methods.map(({ site }) => site) : []), ...referencesToMethods(program, methods)];
}
