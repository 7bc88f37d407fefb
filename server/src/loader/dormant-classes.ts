import type { Frame } from "../graph/context";
import { push } from "../graph/journal/changes";
import type { NamespaceNode, Node } from "../syntax/nodes";
import { evaluateNamespace } from "./declarations";
import { isolated } from "./files";
import type { Loader } from "./loader";

/**
 * A class in a branch that this Ruby does not take, such as `if RUBY_ENGINE == "jruby"`, is real for some other one.
 * It is declared when all else has loaded, if nothing has its name, so that its code is checked too.
 */

interface Branch {
  readonly statements: readonly Node[];
  readonly frame: Frame;
}

function skippedBranches(): readonly Branch[] {
  return [];
}

function isDeclaration(node: Node): node is NamespaceNode {
  return node.kind === "class" || node.kind === "module";
}

/** For a branch that is decided not to run. */
export function skipBranch(loader: Loader, statements: readonly Node[], frame: Frame): void {
  if (frame.file.role !== "project" || loader.run.cause || !statements.some(isDeclaration)) return;
  push(loader.state(skippedBranches), { statements, frame });
}

/** What reopens a class or module stays out of it. Only the new ones inside it are declared. */
function declareNew(loader: Loader, { statements, frame }: Branch): void {
  for (const node of statements.filter(isDeclaration)) {
    const { subject, body } = node;
    if (subject.kind !== "constant" || subject.scope) continue;
    const existing = frame.scope.namespace.constant(subject.name)?.value;
    if (existing?.type === "namespace") {
      declareNew(loader, { statements: body, frame: { ...frame, scope: { namespace: existing, outer: frame.scope } } });
    } else if (!existing && frame.scope.outer) {
      // At the top level, the name may well be that of a library which the program has not loaded so far.
      evaluateNamespace(loader, node, frame);
    }
  }
}

export function declareDormantClasses(loader: Loader): void {
  for (const branch of loader.state(skippedBranches))
    loader.step(branch, [], () => isolated(loader, branch.frame.file, () => declareNew(loader, branch)));
}
