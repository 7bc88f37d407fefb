import { ancestorsOf, descendantsOf, hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { definitionsInChain, findMethod, gapsFor } from "../../graph/method-lookup";
import { stemOf } from "../../graph/name-pattern";
import type { Namespace } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import type { CallUse } from "../../semantics/code/uses";
import { childrenIn } from "../../semantics/code/value-uses";
import { purposeOf } from "../../semantics/loading/file-purposes";
import { inProject } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { liesWithin } from "../../syntax/containment";
import { literalName } from "../../syntax/nodes";
import { isWhole } from "../../syntax/outline";
import { LITERALS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import { isInLiteral } from "../editing/comments";
import { enumeratesModules, isAmong, isHandedOn, mayHaveInstances, mayReceive } from "./escapes";
import { hasOneMeaning } from "./namesakes";
import { isWatched, mayAskByName, mayListMethods } from "./reflection";

/** Calls in a module's own body that name a method without calling it. */
const DECLARES = /^(attr\w*|(private|protected|public)(_class_method)?|alias_method|define_(singleton_)?method)$/;
/** Arguments of these are keys or values to compare, and no names of methods. */
const TAKES_DATA = /^(\[\]=?|fetch|dig|key\?|has_key\?|delete|store|==|!=|include\?|puts|p|print|raise)$/;

function escaped(text: string): string {
  return text.replace(/[^\w]/g, "\\$&");
}

/** Whether the project is a gem, whose users may call whatever it makes public. */
export function hasUsersOutOfView(program: Program, { site, visibility }: Method): boolean {
  if (!site || visibility === "private" || purposeOf(program, site.file) !== "gem") return false;
  return program.files.some(({ path }) => path.endsWith(".gemspec"));
}

/** Whether a pattern occurs in text that is not read as code: a template, a string, or a file with a syntax error. */
function occursUnread(program: Program, word: string, pattern: RegExp): boolean {
  const isUnread = (file: SourceFile, offset: number): boolean => {
    if (!isWhole(file.outline)) return true;
    const afterEnd = /^__END__\r?$/m.test(file.text.slice(0, offset));
    const evaluates = file.outline.strings.some((name) => /^(\w+_)?eval$|^ERB$/.test(name));
    return afterEnd || (evaluates && isInLiteral(file, offset));
  };
  const inRuby = program.files
    .filter(({ text }) => text.includes(word))
    .some((file) => [...file.text.matchAll(pattern)].some(({ index }) => isUnread(file, index)));
  return inRuby || program.templates().some((text) => text.search(pattern) >= 0);
}

/** Whether a name is written as a symbol or string where something may call a method by it: `map(&:x)`, `delegate :x`. */
function isPassedAsName(program: Program, name: string): boolean {
  return program
    .mentions(name, LITERALS)
    .filter(({ file }) => file.role === "project")
    .flatMap(({ file, unit }) => childrenIn(file, file.unit(unit), (node) => literalName(node) === name))
    .some(({ node, parent }) => {
      if (parent.kind === "pair") return parent.right === node;
      if (parent.kind === "call") return !DECLARES.test(parent.name) && !TAKES_DATA.test(parent.name);
      return parent.kind !== "alias";
    });
}

/** `private :zone`, `memoize :zone` and their like raise for a method that is not there. */
function isNamedByMacro(program: Program, { name, owner, site }: Method): boolean {
  return program
    .mentions(name, LITERALS)
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter((call) => call.node !== site?.node && call.args.some((each) => literalName(each) === name))
    .some((call) => isAmong(call.receivers, owner.singleton) && !call.name.startsWith("attr"));
}

function isAliased(method: Method): boolean {
  return descendantsOf(method.owner).some(({ methods }) =>
    [...methods.values()].some(({ body }) => body.kind === "alias" && body.originalName === method.name),
  );
}

/** The calls of a method's name on receivers that we do not know, but for those that loading saw fail. */
export function blindCalls(program: Program, { name }: Method): CallUse[] {
  return program.callsNamed(name).filter(({ receivers, node }) => !receivers && !program.graph.trace.misses.has(node));
}

/** Whether a call on a known object may run a method: one in a superclass, or one that a delegator passes on. */
function mayBeReached(program: Program, { owner, name }: Method): boolean {
  const passesItOn = (each: Namespace): boolean =>
    !isClassSide(each) && !findMethod(each, name) && gapsFor(each, name).some(({ subject }) => subject !== name);
  return program
    .callsNamed(name)
    .some(({ receivers }) => isAmong(receivers, owner) || receivers?.classes.some(passesItOn));
}

/** Enumerable and Comparable are written in C, and build on these. */
function isCalledByCoreMixin({ owner, name }: Method): boolean {
  return (name === "each" || name === "<=>") && owner.segment.some(({ origin }) => origin === "core");
}

/** Whether anything may call a method on an instance. */
export function mayBeCalledOnInstances(program: Program, method: Method): boolean {
  const { owner, name } = method;
  if (isAliased(method) || isNamedByMacro(program, method) || callersOf(program, method).length > 0) return true;
  if (!mayHaveInstances(program, owner)) return false;
  // A library assigns attributes by name, and a subclass may call the method through `super`.
  const family = descendantsOf(owner);
  const isLibrary = ({ origin, declarations: [first] }: Namespace): boolean =>
    origin !== "core" && first?.file.role !== "project";
  const ancestors = family.flatMap(ancestorsOf).filter((each) => !hasAncestor(program.graph.object, each));
  if (ancestors.some((each) => each.kind !== "singleton" && isLibrary(each))) return true;
  if (family.some((each) => definitionsInChain(each, name).length > 1)) return true;
  const word = stemOf(name);
  return (
    blindCalls(program, method).length > 0 ||
    mayBeReached(program, method) ||
    isPassedAsName(program, name) ||
    mayAskByName(program, owner, name, true) ||
    mayListMethods(program, owner) ||
    occursUnread(program, word, new RegExp(`\\b${escaped(word)}\\b`, "g"))
  );
}

/** Whether anything but the methods in `along` may call a method on the module that has it as its own. */
export function mayBeCalledOnModule(program: Program, method: Method, along: readonly Method[]): boolean {
  const { owner, name } = method;
  const module = subjectOf(owner);
  const isAlong = (call: CallUse): boolean =>
    call.onSelf && along.some(({ site }) => site !== undefined && liesWithin(call, site));
  if (callersOf(program, method).some((call) => !isAlong(call))) return true;
  if (hasUsersOutOfView(program, method) || isHandedOn(program, module) || isCalledByCoreMixin(method)) return true;
  if (mayAskByName(program, owner, name, true) || mayListMethods(program, owner)) return true;
  // `Billing.stub(:rate, 1)`
  const namesIt = program
    .mentions(name, LITERALS)
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter((call) => !DECLARES.test(call.name) && call.args.some((each) => literalName(each) === name));
  if (namesIt.some(({ receivers }) => isAmong(receivers, owner) || isAmong(receivers, owner.singleton))) return true;
  const blind = blindCalls(program, method).filter((call) => inProject(call) && !isAlong(call));
  if (blind.some((call) => mayReceive(program, call, owner))) return true;
  if (blind.some(({ onSelf }) => !onSelf) && hasOneMeaning(program, name)) return true;
  if ((blind.length > 0 || isPassedAsName(program, name)) && enumeratesModules(program)) return true;
  const { simpleName = "" } = module;
  const call = new RegExp(`\\b${simpleName}\\s*(&?\\.|::)\\s*(${escaped(name.replace(/=$/, ""))}|(public_)?send)`, "g");
  return occursUnread(program, simpleName, call);
}

/** Whether a class method may be called with a receiver in a way that cannot be rewritten. */
export function mayBeCalledFromOutside(program: Program, method: Method): boolean {
  const { owner, name } = method;
  if (blindCalls(program, method).some((call) => !call.onSelf && inProject(call))) return true;
  if (isPassedAsName(program, name) || mayAskByName(program, owner, name, true)) return true;
  return occursUnread(program, name, new RegExp(`\\.\\s*${escaped(name)}`, "g"));
}

/** Whether working code may need a method where it is. */
export function mayBeMissed(program: Program, method: Method): boolean {
  // A macro above the definition would go to the next method instead.
  if (isWatched(method.owner)) return true;
  return hasUsersOutOfView(program, method) || mayBeCalledOnInstances(program, method);
}
