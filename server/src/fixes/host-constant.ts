import type { Fix } from "../evidence/finding";
import type { Namespace } from "../graph/namespace";
import type { HostConstant } from "../semantics/chains/host-constants";
import { isClassSide } from "../semantics/chains/sides";
import type { Program } from "../semantics/program";
import { literalName, type Node } from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";
import { descendants } from "../syntax/walk";
import { insert, makeFix } from "./editing/edits";
import { projectCalls } from "./safety/escapes";
import { rewritesRaisingCode, UNSAFE } from "./safety/proof";

/** A pattern takes a constant, but no call: `in self.class::LIMIT` is a syntax error. */
function isInPattern(file: SourceFile, constant: Node): boolean {
  return file.nodesAt(constant.start).some((node) => {
    if (node.kind === "clause") return /^in\b/.test(file.slice(node)) && constant.end <= (node.tests[0]?.end ?? 0);
    const [value, pattern] = node.kind === "opaque" ? node.items : [];
    if (!value || !pattern || constant.start < pattern.start) return false;
    return /^[\s)]*(in\b|=>)/.test(file.text.slice(value.end, pattern.start));
  });
}

/** `Host::NAME` raises for a private constant. */
function mayBePrivate(program: Program, name: string): boolean {
  return projectCalls(program, ["private_constant"]).some(({ args }) =>
    args.some((each) => (literalName(each) ?? name) === name),
  );
}

/** Puts `prefix` before each use of the constant in its method, which runs on instances of `lookups`. */
export function hostConstantFixes(
  program: Program,
  use: HostConstant,
  prefix: string,
  lookups: readonly Namespace[],
): Fix[] {
  const { file, node, unit, hosts, owners } = use;
  const uses = descendants(file.unit(unit)).filter(
    (each) => each.kind === "constant" && !each.scope && each.name === node.name,
  );
  if (uses.some((each) => isInPattern(file, each))) return [];
  const keepsSelf = program.regionAt(file, node.start) === program.uses(file, unit).regions[0];
  const servesAllHosts = owners.length === hosts.length && new Set(lookups.map(isClassSide)).size === 1;
  const isShown = keepsSelf && servesAllHosts && uses.length === 1 && !mayBePrivate(program, node.name);
  return makeFix(
    `Write \`${prefix}${node.name}\``,
    isShown ? rewritesRaisingCode(program, use) : UNSAFE,
    uses.map(({ start }) => insert(file, start, prefix)),
  );
}
