import { posix } from "node:path";
import type { Doubt } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { conditionDoubt } from "../../../evidence/load-doubts";
import { nameOf } from "../../../evidence/locations";
import { hasAncestor } from "../../../graph/ancestors";
import { HOOKS, type Method, methodLabel } from "../../../graph/method";
import { isTaskFile } from "../../../libraries/rake";
import { interceptedCallOf } from "../../../semantics/collisions/intercepted-calls";
import { leakedAs, type LeakedMethod, mayShareProcess } from "../../../semantics/collisions/top-level";
import { areAlternatives, type LoadStep } from "../../../semantics/loading/fixed-order";
import type { Program } from "../../../semantics/program";
import { literalName, type Node } from "../../../syntax/nodes";
import { sameButForParameterNames } from "../../../syntax/same-code";
import type { SourceFile } from "../../../syntax/source-file";
import { contains } from "../../../syntax/walk";
import { atCalls, atDefinition, code } from "../../wording";

/** What a leaked method does to other code. */
export type Harm = Pick<Report, "message" | "related" | "doubts">;

function subject({ name, method }: LeakedMethod): string {
  return method
    ? `This \`include\` gives every object ${code(methodLabel(method))}`
    : `${code(name)} becomes a method of every object`;
}

function place({ leak }: LeakedMethod, from: SourceFile): string {
  return leak.file === from ? "further up" : `in ${posix.basename(leak.file.path)}`;
}

/** `super` and an alias keep the other method within reach. */
function wraps({ name, code: own, leak: { file } }: LeakedMethod): boolean {
  const keepsOld = (node: Node): boolean =>
    node.kind === "alias"
      ? literalName(node.right) === name
      : node.kind === "call" && /^(alias_method|method)$/.test(node.name) && literalName(node.args.at(-1)) === name;
  const passesOn = (node: Node): boolean =>
    node.kind === "super" ||
    (node.kind === "call" &&
      node.name === name &&
      node.receiver?.kind === "constant" &&
      node.receiver.name === "Kernel");
  return (own !== undefined && contains(own.node, passesOn)) || contains(file.unit(0), keepsOld);
}

/** `def tap ... end unless respond_to?(:tap)` */
function guardDoubts({ name, leak: { file, conditions } }: LeakedMethod): Doubt[] {
  const namesIt = (node: Node): boolean => literalName(node) === name || (node.kind === "call" && node.name === name);
  const guard = conditions.find((node) => node.kind === "if" && contains(node.test, namesIt));
  if (guard)
    return [
      { kind: "guarded", site: { file, node: guard }, sentence: `the code first asks whether there is a \`${name}\`` },
    ];
  return conditions.slice(0, 1).map((node) => conditionDoubt({ file, node }));
}

function asStep({ leak }: LeakedMethod): LoadStep {
  return { site: leak, cause: undefined, certain: leak.conditions.length === 0, time: 0 };
}

function doubtsAboutBoth(program: Program, later: LeakedMethod, earlier: LeakedMethod): Doubt[] {
  const branchesDiffer = earlier.leak.conditions.length > 0 && later.leak.conditions.length > 0;
  const doubts = [...guardDoubts(later), ...guardDoubts(earlier)];
  if (!branchesDiffer && !areAlternatives(program, asStep(earlier), asStep(later))) return doubts;
  return [
    {
      kind: "load-order",
      site: earlier.leak,
      sentence: "each stands under a condition, and these may exclude each other",
    },
    ...doubts,
  ];
}

/** A task that defines a method in its own block gets that one, for as long as it runs. */
function collide(program: Program, a: LeakedMethod, b: LeakedMethod): boolean {
  if (a.leak.inTask || b.leak.inTask) return false;
  if (a.method && a.method === b.method) return false;
  if (a.code && b.code && sameButForParameterNames(a.code.node, b.code.node)) return false;
  return mayShareProcess(program, a.leak.file, b.leak.file);
}

function replacesOtherLeak(program: Program, leaked: LeakedMethod): Harm | undefined {
  const all = leakedAs(program, leaked.name);
  const earlier = all.slice(
    0,
    all.findIndex(({ leak }) => leak === leaked.leak),
  );
  const rival = earlier.findLast((each) => collide(program, each, leaked));
  if (!rival) return undefined;
  const scope = isTaskFile(leaked.leak.file.path) ? " A `namespace` is no scope for methods." : "";
  return {
    message: `${subject(leaked)}, and so does another ${code(leaked.name)} ${place(rival, leaked.leak.file)}. Only one of them runs, for the callers of both.${scope}`,
    related: [{ at: nameOf(rival.leak), message: `The other ${code(leaked.name)} gets to Object here` }],
    doubts: doubtsAboutBoth(program, leaked, rival),
  };
}

/** Object's own methods, and the modules that it includes later, come before Kernel. */
function hidesRubyMethod({ graph }: Program, leaked: LeakedMethod): Harm | undefined {
  const { name, method } = leaked;
  if (HOOKS.has(name) || name === "initialize") return undefined;
  const isHidden = (each: Method): boolean => !each.site && hasAncestor(graph.object, each.owner);
  const hidden = graph.everNamed(name).find(isHidden);
  return (
    hidden && {
      message: `${subject(leaked)}, which hides Ruby's own ${code(methodLabel(hidden))} from all code in the process, gems too.`,
      related: method ? atDefinition(method, `${code(name)} is defined here`) : [],
      doubts: guardDoubts(leaked),
    }
  );
}

function interceptsCall(program: Program, leaked: LeakedMethod): Harm | undefined {
  const intercepted = interceptedCallOf(program, leaked);
  if (!intercepted) return undefined;
  const { call, fallback } = intercepted;
  return {
    message: `${subject(leaked)}, so a call of ${code(leaked.name)} no longer gets to ${code(methodLabel(fallback))}.`,
    related: [
      ...atCalls([call], "This call gets the top-level method"),
      ...atDefinition(fallback, "It was meant for this"),
    ],
    doubts: guardDoubts(leaked),
  };
}

export function harmOf(program: Program, leaked: LeakedMethod): Harm | undefined {
  if (wraps(leaked)) return undefined;
  return replacesOtherLeak(program, leaked) ?? hidesRubyMethod(program, leaked) ?? interceptsCall(program, leaked);
}
