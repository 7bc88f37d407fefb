import { ancestorsOf, hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { isCoreExtension } from "../../libraries/core-extensions";
import { ADDED_TO_EVERY_OBJECT, DATABASE_FILE, DEFINED_ON_BOTH_SIDES, RAILS_NAMESPACE } from "../../libraries/habits";
import { anyRailsClassHas, railsHas } from "../../libraries/rails/names";
import { hasUnknownColumns } from "../../libraries/rails/schema/known-columns";
import { isClassSide, isUniversal, subjectOf } from "../../semantics/chains/sides";
import { isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import { descendants } from "../../syntax/walk";
import type { Doubt } from "../doubts";

/** Of the methods that libraries add to every object: those that only classes and modules get. */
const FOR_MODULES = /^((module_)?parent(s|_name)?|descendants|anonymous\?|deprecate|yaml_tag)$/;
const TAKES_BLOCK = /^(describe|timeout|silence_warnings|suppress|with)$/;
const TAKES_ARGUMENT = /^(y|j|jj|gem|stubs?|expects|unstub)$/;

function findUseOfLibraries(program: Program): boolean {
  if (program.mentions("require").length > 0) return true;
  return program.graph.namespaces.some(({ origin, name }) => origin === "unresolved" || name === "ActiveSupport");
}

export function usesLibraries(program: Program): boolean {
  return program.memo(findUseOfLibraries, undefined);
}

/** Whether a call may be meant for a method that ActiveSupport, JSON or a test framework gives to every object. */
function mayBeAddedToEveryObject(lookup: Namespace, name: string, node: CallNode | undefined): boolean {
  if (!ADDED_TO_EVERY_OBJECT.has(name)) return false;
  if (FOR_MODULES.test(name)) return isClassSide(lookup);
  if (node && TAKES_BLOCK.test(name)) return node.block !== undefined;
  return !node || !TAKES_ARGUMENT.test(name) || node.args.length > 0;
}

function has(sentence: string): Doubt {
  return { kind: "library-has-it", site: undefined, sentence };
}

function isFrameworkName(name: string, onClass: boolean): boolean {
  return DEFINED_ON_BOTH_SIDES.has(name) || anyRailsClassHas(onClass ? "class" : "instance", name);
}

/** An ancestor that was not read, and whose names we do not know. What is included in Object is no framework's base. */
export function unknownFrameworkOf({ graph }: Program, lookup: Namespace): Namespace | undefined {
  const subject = subjectOf(lookup);
  if (isClassSide(lookup) && isConcern(subject)) return undefined;
  return [...ancestorsOf(subject), ...ancestorsOf(lookup)].find(
    (each) => each.origin === "unresolved" && !RAILS_NAMESPACE.test(each.label) && !hasAncestor(graph.object, each),
  );
}

/** `def self.total = sum(:total)` shares its name with a column, which only a migration may show. */
function columnDoubt(program: Program, lookup: Namespace, name: string): Doubt | undefined {
  if (!hasUnknownColumns(lookup)) return undefined;
  const column = name.replace(/[=?]$/, "");
  const mention = program.mentions(column, LITERALS).find(({ file }) => DATABASE_FILE.test(file.path));
  const node = mention && descendants(mention.file.unit(mention.unit)).find((each) => literalName(each) === column);
  return node && { ...has("a column may have this name"), site: { file: mention.file, node } };
}

/** What we know of libraries that were not read: which of them has a method of this name, on this side. */
export function libraryDoubt(program: Program, lookup: Namespace, name: string, node?: CallNode): Doubt | undefined {
  if (mayBeAddedToEveryObject(lookup, name, node) && usesLibraries(program)) {
    return has("widely used libraries give every object a method of this name");
  }
  const subject = subjectOf(lookup);
  // What a Concern includes goes to its hosts, and gives the Concern itself nothing.
  const base = isClassSide(lookup) && isConcern(subject) ? undefined : railsHas(lookup, name);
  if (base) return has(`\`${base}\` has a method of this name`);
  if (isCoreExtension(lookup, name) && usesLibraries(program)) {
    return has(`widely used libraries give \`${subject.label}\` a method of this name`);
  }
  const unread = unknownFrameworkOf(program, lookup);
  if (unread && isFrameworkName(name, isClassSide(lookup))) {
    return has(`\`${unread.label}\` was not read, and frameworks have a method of this name`);
  }
  return columnDoubt(program, lookup, name);
}

/** Any library may reopen one of Ruby's own classes. */
export function coreClassDoubt(program: Program, lookup: Namespace): Doubt | undefined {
  const { origin, label } = subjectOf(lookup);
  if (origin !== "core" || isUniversal(lookup) || !usesLibraries(program)) return undefined;
  return { kind: "unread-ancestor", site: undefined, sentence: `a library adds it to \`${label}\`` };
}

/** For a host that is not in view, and may descend from the base class of any framework. */
export function unseenHostDoubt(name: string, onClass: boolean): Doubt {
  if (isFrameworkName(name, onClass))
    return has("frameworks have a method of this name, and the host may get it from one");
  return { kind: "unseen-host", site: undefined, sentence: "a host that is not in view defines it" };
}
