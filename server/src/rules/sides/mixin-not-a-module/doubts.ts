import { doubtOfGap } from "../../../evidence/calls/gaps";
import type { Doubt } from "../../../evidence/doubts";
import { chainGapsOf } from "../../../graph/ancestors";
import type { Scope } from "../../../graph/context";
import { describeGap, type Gap, hidesAncestors } from "../../../graph/gap";
import { findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import type { Program } from "../../../semantics/program";
import { constantPath, literalName } from "../../../syntax/nodes";
import type { Site } from "../../../syntax/source-file";
import { code, named } from "../../wording";

/** What may give a class or module a constant of its own, which Ruby would find before those of its ancestors. */
function gapBeforeAncestors({ constants, gaps }: Namespace, name: string): Gap | undefined {
  if (constants.has(name)) return undefined;
  return gaps.find(({ reason }) => reason === "unresolved" || reason === "reopened" || reason === "unparsed");
}

/** What may have a constant of this name in a scope that Ruby searches before the one where we found it. */
function gapInNearerScope(scope: Scope | undefined, name: string): Gap | undefined {
  if (!scope?.outer || scope.namespace.constants.has(name)) return undefined;
  return gapBeforeAncestors(scope.namespace, name) ?? gapInNearerScope(scope.outer, name);
}

function otherConstantDoubts(program: Program, { file, node }: Site, subject: Namespace): Doubt[] {
  if (node.kind !== "constant") return [];
  const scopes = node.scope ? [] : (program.regionAt(file, node.start)?.scopes ?? []);
  const within = node.scope && program.constantAt(file, node.scope);
  if (node.scope && !within) {
    const sentence = `${code(file.slice(node.scope))} was not read, and may have a ${code(node.name)} of its own`;
    return [{ kind: "relies-on-unread", site: { file, node }, sentence }];
  }
  const nearer =
    within?.type === "namespace"
      ? gapBeforeAncestors(within, node.name)
      : scopes.flatMap((scope) => gapInNearerScope(scope, node.name) ?? [])[0];
  if (nearer) {
    const sentence = `a nearer scope may have a ${code(node.name)} of its own: ${describeGap(nearer)}`;
    return [{ kind: "relies-on-unread", site: nearer.site, sentence }];
  }
  // Ruby searches the ancestors before the top level.
  const inherited =
    subject.parent === program.graph.object ? scopes.flatMap(({ namespace }) => chainGapsOf(namespace)) : [];
  return inherited.filter(({ reason }) => reason === "unresolved").flatMap((gap) => doubtOfGap(gap, node.name) ?? []);
}

/** What speaks against the claim that the code at `site` means `subject`, and that we know its kind. */
export function doubtsAboutKind(program: Program, site: Site, subject: Namespace): Doubt[] {
  const { declarations, origin, gaps } = subject;
  const other = (sentence: string): Doubt[] => [{ kind: "other-program", site: declarations[0], sentence }];
  if (origin === "implied") return other(`no file that was read declares ${named(subject)}`);
  const unclear = gaps.find(({ reason }) => reason === "conflict" || reason === "unparsed");
  if (unclear) return other(describeGap(unclear));
  if (declarations.length > 0 && !declarations.some(({ file }) => program.graph.loadTogether(file, site.file)))
    return other(`${named(subject)} belongs to another script`);
  return otherConstantDoubts(program, site, subject);
}

/** What may make a module that the code further down only reopens: C code, a library, `const_missing` or `autoload`. */
export function doubtsAboutEarlierDefinition(program: Program, subject: Namespace): Doubt[] {
  const { gaps, parent, simpleName } = subject;
  const gap = gaps.find((each) => each.reason === "native" || hidesAncestors(each));
  if (gap) return [{ kind: "relies-on-unread", site: gap.site, sentence: `it may exist already: ${describeGap(gap)}` }];
  const fallback = parent && findMethod(parent.singleton, "const_missing")?.site;
  const autoload = program.callsNamed("autoload").find(({ args }) => literalName(args[0]) === simpleName);
  const site = fallback?.file.role === "project" ? fallback : autoload;
  return site ? [{ kind: "run-time-code", site, sentence: "it may be loaded on demand" }] : [];
}

/** Whether a `rescue TypeError` surrounds the code. */
export function expectsTypeError({ file, node }: Site): boolean {
  const clauses = file.nodesAt(node.start).flatMap((each) => (each.kind === "begin" ? each.rescues : []));
  return clauses.some(({ tests }) => tests.some((test) => constantPath(test) === "TypeError"));
}
