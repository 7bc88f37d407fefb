import type { Location } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { subjectOf } from "../../semantics/chains/sides";
import type { Program } from "../../semantics/program";
import { codeOf } from "../../semantics/code/method-code";
import { literalName, type Node } from "../../syntax/nodes";
import type { Site, SourceFile } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { projectCalls } from "./escapes";
import { isWatched, mayListMethods } from "./reflection";

const MAGIC_COMMENT = /^#.*\b(?:frozen[_-]string[_-]literal|coding)\s*[:=]\s*[\w-]+/gim;
const FILE_BOUND = /\b(?:__FILE__|__dir__|require_relative|DATA|autoload)\b/;
/** These give away the lexical scope, or evaluate a string in it. */
const READS_SCOPE = /^(nesting|binding|eval|local_variables)$/;
const EVALUATES = /^(class|module|instance)_eval$/;
/** These tell a method of the module itself from one that it only inherits. */
const OWN_METHODS_ONLY = ["remove_method", "undef_method", "singleton_method"];
const ASKS_FOR_OWNER = ["owner", "super_method", "unbind"];

/** The `using` calls in force at a place. Each holds from its line to the end of the body or file around it. */
function refinementsAt(program: Program, { file, start }: Location): string[] {
  return program
    .uses(file, 0)
    .calls.filter(({ name, node }) => name === "using" && node.end <= start)
    .filter(({ region }) => start < region.node.end || !region.outer)
    .map(({ node }) => file.slice(node));
}

/** Whether a statement is read in the same way at another place: refinements, string literals and `__dir__` may differ. */
export function readsAlikeAt(program: Program, { file, node }: Site, to: Location): boolean {
  const here = refinementsAt(program, { file, start: node.start, end: node.start });
  if (here.join() !== refinementsAt(program, to).join()) return false;
  if (file === to.file) return true;
  const magic = ({ text }: SourceFile): string => (text.match(MAGIC_COMMENT) ?? []).join().toLowerCase();
  return magic(file) === magic(to.file) && !FILE_BOUND.test(file.slice(node));
}

function needsOwnerOrScope(node: Node): boolean {
  // `super` goes on from the method's owner, and a nested `def` or `alias` acts on the body around the method.
  if (node.kind === "super" || node.kind === "alias" || node.kind === "undef" || node.kind === "cvar") return true;
  if (node.kind === "def") return !node.target;
  return node.kind === "call" && (READS_SCOPE.test(node.name) || (EVALUATES.test(node.name) && node.args.length > 0));
}

/** A constant that nothing defines goes to the `const_missing` of the innermost scope, or is set at run time. */
function hasLateConstants(program: Program, { file, node: root }: Site, module: Namespace): boolean {
  const fallback = findMethod(module.singleton, "const_missing");
  const isOwn = fallback !== undefined && module.singleton.segment.includes(fallback.owner);
  const isOpen = module.segment.length > 1 && projectCalls(program, ["const_set"]).length > 0;
  const isUnresolved = (node: Node): boolean =>
    node.kind === "constant" && !node.scope && !program.constantAt(file, node);
  return (isOwn || isOpen) && contains(root, isUnresolved);
}

/** Whether code asks for a method in a way that tells where it is defined. */
export function isTiedToOwner(program: Program, { name }: Method): boolean {
  const namesIt = (node: Node | undefined): boolean =>
    node?.kind === "call" && node.args.some((each) => literalName(each) === name);
  const fromSingletonClass = projectCalls(program, ["instance_method"]).filter(({ receivers }) =>
    receivers?.classes.some((each) => attachedNamespace(each)?.attached),
  );
  return (
    [...projectCalls(program, OWN_METHODS_ONLY), ...fromSingletonClass].some(({ node }) => namesIt(node)) ||
    projectCalls(program, ASKS_FOR_OWNER).some(({ node }) => namesIt(node.receiver))
  );
}

/** Whether a method of a module itself may do something else once it is defined in another body, at `to`. */
export function dependsOnItsPlace(program: Program, method: Method, to: Location): boolean {
  const { site, owner } = method;
  if (!site || !readsAlikeAt(program, site, to)) return true;
  // A macro above the `def` reaches it through `singleton_method_added`, which a part that we cannot see may define.
  if (isWatched(owner) || owner.segment.some(({ gaps }) => gaps.length > 0)) return true;
  if (isTiedToOwner(program, method) || mayListMethods(program, owner, true)) return true;
  const code = codeOf(method);
  if (!code) return false;
  return contains(code.node, needsOwnerOrScope) || hasLateConstants(program, code, subjectOf(owner));
}
