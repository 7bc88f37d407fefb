import type { Fix } from "../../evidence/finding";
import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf, isNamedAsData } from "../../semantics/calls/callers";
import type { FailingCall } from "../../semantics/calls/failing-calls";
import { isUniversal, subjectOf } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import type { DefNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { insert, makeFix, replace } from "../editing/edits";
import { belowMixins, homeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { callThrough, redirectCall } from "./calls";
import { lineBelow } from "./modifiers";

interface Helper {
  readonly method: Method;
  readonly def: Site<DefNode>;
}

/** A method with the siblings that it calls, if together they need nothing of an instance, and so can run on their class or module. */
function helpersBehind(program: Program, first: Method): Helper[] | undefined {
  const { owner } = first;
  const methods = new Set([first]);
  const helpers: Helper[] = [];
  for (const method of methods) {
    if (method.body.kind !== "def" || method.cause || method.body.site.node.target) return undefined;
    const def = method.body.site;
    const { calls, variables, supers } = program.uses(def.file, def.node.unit);
    const ownState = (name: string): boolean =>
      program.variablesNamed(name).every(({ file, unit }) => file !== def.file || unit === def.node.unit) &&
      variables.some((each) => each.name === name && (each.access === "default" || each.access === "write"));
    const handsOutSelf = descendants(def.file.unit(def.node.unit)).some(
      (node) => node.kind === "self" && !calls.some((call) => call.node.receiver === node),
    );
    if (handsOutSelf || supers.length > 0 || variables.some(({ name }) => !name.startsWith("@@") && !ownState(name)))
      return undefined;
    for (const { name } of calls.filter(({ onSelf, region }) => onSelf && region.methods.includes(method))) {
      const sibling = owner.methods.get(name);
      const onOwner = findMethod(owner.singleton, name);
      // `class`, `send` and the like would work on either, and mean something else.
      const aboutSelf = !sibling && findMethod(program.graph.object, name)?.visibility === "public";
      if (aboutSelf || (!sibling && !onOwner) || (sibling && onOwner && sibling.body !== onOwner.body))
        return undefined;
      if (sibling && !onOwner) methods.add(sibling);
    }
    helpers.push({ method, def });
  }
  return helpers;
}

function moduleFixes(program: Program, call: FailingCall, meant: Method, helpers: readonly Helper[]): Fix[] {
  const { owner: module } = meant;
  const { use } = call;
  const [scope] = use.region.scopes;
  const direct = call.receiver === module.singleton;
  const reference = !direct && use.onSelf && call.always && scope ? referenceTo(program, module, scope) : undefined;
  if (!direct && !reference) return [];
  const redirect = reference ? [redirectCall(use, reference)] : [];
  const suffix = reference ? `, and call it on \`${reference}\`` : "";
  const existing = findMethod(module.singleton, meant.name);
  if (existing && !isUniversal(existing.owner))
    return reference && existing.visibility === "public" ? makeFix(`Call it on \`${reference}\``, true, redirect) : [];
  // `module_function` makes the instance method private.
  const exposed = helpers.filter(({ method }) => method.visibility !== "private");
  const needed = exposed.some(
    ({ method }) =>
      module.hosts.length > 0 &&
      program
        .callsNamed(method.name)
        .some((each) => !each.onSelf && (!each.receivers || callersOf(program, method).includes(each))),
  );
  const functions = needed
    ? []
    : makeFix(
        `Make \`${meant.name}\` a \`module_function\`${suffix}`,
        exposed.length === 0 && !existing,
        editsFor(helpers.map((helper) => lineBelow(helper.def, `module_function :${helper.method.name}`))),
        redirect,
      );
  const home = homeOf(module, helpers[0]?.def);
  const collides = module.segment.some(({ methods }) =>
    [...methods.keys()].some((name) => findMethod(module.singleton, name) && !module.singleton.methods.has(name)),
  );
  const reachable = meant.visibility === "public" || (direct && use.onSelf);
  const extension =
    collides || !reachable || !home
      ? []
      : makeFix(
          `Add \`extend self\` to \`${module.label}\`${suffix}`,
          false,
          editsFor([belowMixins(home, ["extend self"])]),
          redirect,
        );
  return [...functions, ...extension];
}

/** Whether anything but the helpers themselves may call one of them on an instance, or override it. */
function servesInstances(program: Program, method: Method, helpers: readonly Method[]): boolean {
  const { name, owner } = method;
  const inHierarchy = program.graph
    .methodsNamed(name)
    .some(
      (other) =>
        other !== method &&
        (hasAncestor(other.owner, owner) || (hasAncestor(owner, other.owner) && other.visibility === "public")),
    );
  // A framework calls the actions of a controller and the `perform` of a job.
  const calledByLibrary =
    method.visibility === "public" &&
    ancestorsOf(owner).some(
      ({ kind, origin, declarations }) =>
        origin === "unresolved" || (kind === "class" && origin !== "core" && declarations[0]?.file.role === "library"),
    );
  return (
    inHierarchy ||
    calledByLibrary ||
    isNamedAsData(program, method) ||
    program
      .callsNamed(name)
      .some(
        ({ receivers, node, file }) => !receivers && file.role === "project" && !program.graph.trace.misses.has(node),
      ) ||
    callersOf(program, method).some(
      ({ region, onSelf }) => !onSelf || !region.methods.some((caller) => helpers.includes(caller)),
    )
  );
}

/** `def x` becomes `def self.x`, if no instance calls it. */
function classMethodFix(program: Program, { use }: FailingCall, meant: Method, helpers: readonly Helper[]): Fix[] {
  const methods = helpers.map(({ method }) => method);
  if (
    methods.some((method) => servesInstances(program, method, methods)) ||
    (meant.visibility !== "public" && !use.onSelf)
  )
    return [];
  const steps = helpers.flatMap((helper): Step[] => {
    const { file, node } = helper.def;
    const statement = enclosingStatement(helper.def)?.statement;
    const marked = statement?.kind === "call" && /^(private|protected)$/.test(statement.name);
    if (statement !== node && !marked) return [undefined];
    const hide = marked
      ? [
          replace(
            file,
            { start: statement.start, end: statement.start + statement.name.length },
            "private_class_method",
          ),
        ]
      : helper.method.visibility === "public"
        ? []
        : [lineBelow(helper.def, `private_class_method :${node.name}`)];
    return [insert(file, node.nameStart, "self."), ...hide];
  });
  return makeFix(`Make \`${meant.name}\` a class method`, false, editsFor(steps));
}

function takesNoArguments(subject: Namespace): boolean {
  const body = findMethod(subject, "initialize")?.body;
  if (findMethod(subject.singleton, "new")?.visibility !== "public") return false;
  return body?.kind === "def"
    ? body.site.file
        .unit(body.site.node.unit)
        .parameters.every(({ role, value }) => role !== "required" && (role !== "keyword" || value))
    : body?.kind === "builtin";
}

/** For an instance method that is called on a class or module. */
export function instanceMethodFixes(program: Program, call: FailingCall, meant: Method): Fix[] {
  const { use } = call;
  const subject = subjectOf(call.receiver);
  const inBody = use.region.methods.length === 0 && use.onSelf;
  // A class body runs from top to bottom, so it cannot call what it defines further down.
  if (inBody && meant.site?.file === use.file && meant.site.node.start > use.node.start && !call.cause) return [];
  const helpers = helpersBehind(program, meant);
  const moved = !helpers
    ? []
    : meant.owner.kind === "module"
      ? moduleFixes(program, call, meant, helpers)
      : classMethodFix(program, call, meant, helpers);
  const redirectable = subject.kind === "class" && !inBody && call.always && meant.visibility === "public";
  const soleInstance =
    redirectable && subject.segment.some(({ name }) => name === "Singleton")
      ? makeFix("Call it on `instance`", true, callThrough(use, "instance"))
      : [];
  return [
    ...soleInstance,
    ...moved,
    ...(redirectable && takesNoArguments(subject)
      ? makeFix("Call it on a new instance", false, callThrough(use, "new"))
      : []),
  ];
}
