import { hasAncestor } from "../../graph/ancestors";
import { type Method, MIXIN_HOOKS } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { isInRails } from "../../libraries/rails/source";
import { liesWithin } from "../../syntax/containment";
import type { Node } from "../../syntax/nodes";
import { CALLS, LITERALS } from "../../syntax/roles";
import { type Site, visibleSite } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { landingsOf } from "../chains/imagined-hosts";
import { distinct } from "../code/selves";
import type { CallUse } from "../code/uses";
import { isInLibrary } from "../loading/origins";
import type { Program } from "../program";

function dependenciesOf({ graph }: Program, module: Namespace): Set<Namespace> {
  const found = new Set(module.segment);
  for (const each of found) {
    const dependencies = graph.trace.concerns.get(each)?.dependencies ?? [];
    for (const { mixin } of dependencies) for (const ancestor of mixin.segment) found.add(ancestor);
  }
  return found;
}

/** `Paged::ClassMethods` is a part of `Paged`. */
function mixinOf(module: Namespace): Namespace {
  const isPart = /^(Class|Instance)Methods$/.test(module.simpleName ?? "");
  return isPart && module.parent ? module.parent : module;
}

function liesIn({ parent }: Namespace, outer: Namespace): boolean {
  return parent !== undefined && parent !== parent.parent && (parent === outer || liesIn(parent, outer));
}

/** Whether the author of a module had another in view: it mixes that one in, or is declared inside it. */
export function buildsOn(program: Program, module: Namespace, other: Namespace): boolean {
  const [own, base] = [mixinOf(module), mixinOf(other)];
  if (hasAncestor(module, other) || liesIn(own, base)) return true;
  if (program.memo(dependenciesOf, own).has(base)) return true;
  return landingsOf(program, own).some((landing) => landing.module === other);
}

export function areRelated(program: Program, a: Namespace, b: Namespace): boolean {
  return buildsOn(program, a, b) || buildsOn(program, b, a);
}

/** The calls of a name that the methods of a class or module make on `self`. */
export function ownCallsOf(program: Program, owner: Namespace, name: string): CallUse[] {
  const files = distinct([...owner.methods.values()].flatMap(({ site }) => site?.file ?? []));
  return files
    .flatMap((file) => program.usesAt(program.mentionsIn(file, name, CALLS | LITERALS)))
    .flatMap(({ calls }) => calls)
    .filter((call) => call.name === name && call.onSelf)
    .filter(({ region }) => region.methods.some((method) => method.owner === owner));
}

/** The installed gem, or the folder of the standard library, that declares a module. Undefined for the project's own. */
export function libraryOf({ declarations: [first] }: Namespace): string | undefined {
  if (!first || !isInLibrary(first)) return undefined;
  return isInRails(first) ? "rails" : visibleSite(first).file.path.replace(/\/(lib|app)\/(?!.*\/lib\/).*$/, "");
}

/** Macros that are told a method's name without ever calling it. */
const NAMES_ONLY =
  /^(private|protected|public|module_function|alias_method|helper_method|attr(_\w+)?|undef_method|deprecate)$/;

/** The symbols by which a module hands a method to a macro that will call it, as in `before_save :normalize`. */
function registrationsOf(program: Program, { declarations }: Namespace, name: string): Site[] {
  const symbolsOf = (node: Node): Node[] => {
    if (node.kind === "pair") return [node.right];
    if (node.kind !== "call" || node.receiver?.kind === "constant") return [];
    return NAMES_ONLY.test(node.name) ? [] : [...node.args];
  };
  return declarations.flatMap(({ file, node: body }) =>
    program
      .mentionsIn(file, name, LITERALS)
      .filter(({ unit }) => unit === 0 || MIXIN_HOOKS.has(file.defOf(unit)?.name ?? ""))
      .flatMap(({ unit }) => descendants(file.unit(unit)).flatMap(symbolsOf))
      .filter((node) => node.kind === "symbol" && node.text === name)
      .map((node) => ({ file, node }))
      .filter((site) => liesWithin(site, { file, node: body })),
  );
}

function findOwnUses(program: Program, method: Method): Site[] {
  const { owner, name } = method;
  const calls = ownCallsOf(program, owner, name).filter(({ region }) => !region.methods.includes(method));
  return [...calls, ...registrationsOf(program, owner, name)];
}

/** Where the module of a method counts on it: by a call on `self`, or by naming it as a callback. */
export function ownUsesOf(program: Program, method: Method): readonly Site[] {
  return program.memo(findOwnUses, method);
}
