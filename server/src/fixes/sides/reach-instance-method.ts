import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import { isUniversal, subjectOf } from "../../semantics/chains/sides";
import { codeOf } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { nameSpan } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { allEdits, type Edits, insert, makeFix, replace } from "../editing/edits";
import { belowMixins, homeOf, isBareCall } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { isAmong } from "../safety/escapes";
import { methodNamesOf } from "../safety/new-methods";
import { proofOf, redirectsCall, UNSAFE } from "../safety/proof";
import { callThrough, redirectCall } from "./calls";
import { type Helper, helpersBehind, servesInstances } from "./helpers";
import { lineBelow } from "./modifiers";

/** How a failing call comes to be made on a module: as it is, or by naming the module. */
interface Route {
  readonly edits: Edits;
  /** For a title. */
  readonly suffix: string;
}

function moduleFunctionFix(
  program: Program,
  use: CallUse,
  meant: Method,
  helpers: readonly Helper[],
  route: Route,
): Fix[] {
  const { owner: module } = meant;
  // `module_function` makes the instance method private.
  const exposed = helpers.filter(({ method }) => method.visibility !== "private");
  const needsPublic = ({ method }: Helper): boolean =>
    program
      .callsNamed(method.name)
      .some((call) => !call.onSelf && (!call.receivers || callersOf(program, method).includes(call)));
  if (module.hosts.length > 0 && exposed.some(needsPublic)) return [];
  const names = helpers.map(({ method }) => method.name);
  const proof = proofOf(
    program,
    { kind: "raising-code", site: use },
    { kind: "new-methods", lookup: module.singleton, names },
  );
  return makeFix(
    `Make \`${meant.name}\` a \`module_function\`${route.suffix}`,
    exposed.length === 0 ? proof : UNSAFE,
    editsFor(helpers.map(({ def }) => lineBelow(def, `module_function :${def.node.name}`))),
    route.edits,
  );
}

function extendSelfFix(module: Namespace, near: Site | undefined, route: Route): Fix[] {
  const home = homeOf(module, near);
  const hides = (name: string): boolean =>
    findMethod(module.singleton, name) !== undefined && !module.singleton.methods.has(name);
  if (!home || methodNamesOf(module).some(hides)) return [];
  const edits = editsFor([belowMixins(home, ["extend self"])]);
  return makeFix(`Add \`extend self\` to \`${module.label}\`${route.suffix}`, UNSAFE, edits, route.edits);
}

function moduleFixes(program: Program, call: FailingCall, meant: Method, helpers: readonly Helper[]): Fix[] {
  const { owner: module } = meant;
  const { use } = call;
  const [scope] = use.region.scopes;
  const isDirect = call.receiver === module.singleton;
  const reference = !isDirect && use.onSelf && call.always && scope ? referenceTo(program, module, scope) : undefined;
  if (!isDirect && !reference) return [];
  const route = reference
    ? { edits: allEdits(redirectCall(use, reference)), suffix: `, and call it on \`${reference}\`` }
    : { edits: [], suffix: "" };
  const existing = findMethod(module.singleton, meant.name);
  if (existing && !isUniversal(existing.owner)) {
    if (!reference || existing.visibility !== "public") return [];
    const proof = redirectsCall(program, use, existing, [module.singleton]);
    return makeFix(`Call it on \`${reference}\``, proof, route.edits);
  }
  const isReachable = meant.visibility === "public" || (isDirect && use.onSelf);
  return [
    ...moduleFunctionFix(program, use, meant, helpers, route),
    ...(isReachable ? extendSelfFix(module, helpers[0]?.def, route) : []),
  ];
}

function asClassMethod({ def, method }: Helper): Step[] {
  const { file, node } = def;
  const statement = enclosingStatement(def)?.statement;
  const addSelf = insert(file, node.nameStart, "self.");
  if (statement?.kind === "call" && isBareCall(statement, "private", "protected"))
    return [addSelf, replace(file, nameSpan(statement), "private_class_method")];
  if (statement !== node) return [undefined];
  return method.visibility === "public" ? [addSelf] : [addSelf, lineBelow(def, `private_class_method :${node.name}`)];
}

/** `def x` becomes `def self.x`, if no instance calls it. */
function classMethodFix(program: Program, { use }: FailingCall, meant: Method, helpers: readonly Helper[]): Fix[] {
  const methods = helpers.map(({ method }) => method);
  if (meant.visibility !== "public" && !use.onSelf) return [];
  if (methods.some((method) => servesInstances(program, method, methods))) return [];
  return makeFix(`Make \`${meant.name}\` a class method`, UNSAFE, editsFor(helpers.flatMap(asClassMethod)));
}

/** Whether `new` can be called with nothing. */
export function isMadeWithoutArguments(subject: Namespace): boolean {
  const initialize = findMethod(subject, "initialize");
  if (!initialize || findMethod(subject.singleton, "new")?.visibility !== "public") return false;
  const parameters = codeOf(initialize)?.node.parameters;
  if (!parameters) return initialize.body.kind === "builtin";
  return parameters.every(({ role, value }) => role !== "required" && (role !== "keyword" || value));
}

function definitionFixes(program: Program, call: FailingCall, meant: Method): Fix[] {
  const helpers = helpersBehind(program, meant);
  if (!helpers) return [];
  return (meant.owner.kind === "module" ? moduleFixes : classMethodFix)(program, call, meant, helpers);
}

/** For an instance method that is called on a class or module. */
export function instanceMethodFixes(program: Program, call: FailingCall, meant: Method): Fix[] {
  const { use } = call;
  const subject = subjectOf(call.receiver);
  const inBody = use.region.methods.length === 0 && use.onSelf;
  // A class body runs from top to bottom, so it cannot call what it defines further down.
  const isFurtherDown = meant.site?.file === use.file && meant.site.node.start > use.node.start;
  if (inBody && isFurtherDown && !call.cause) return [];
  const ofDefinition = definitionFixes(program, call, meant);
  if (subject.kind !== "class" || inBody || !call.always || meant.visibility !== "public") return ofDefinition;
  if (subject.segment.some(({ name }) => name === "Singleton")) {
    // The instance's own code may run while it is being made, and `instance` then waits for itself.
    const proof = isAmong(use.region.selves, subject) ? UNSAFE : redirectsCall(program, use, meant, [subject]);
    return [...makeFix("Call it on `instance`", proof, callThrough(use, "instance")), ...ofDefinition];
  }
  if (!isMadeWithoutArguments(subject)) return ofDefinition;
  return [...ofDefinition, ...makeFix("Call it on a new instance", UNSAFE, callThrough(use, "new"))];
}
