import type { Report } from "../../../evidence/finding";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { attachedNamespace, type Namespace } from "../../../graph/namespace";
import { chainedNames } from "../../../libraries/alias-chains";
import { subjectOf } from "../../../semantics/chains/sides";
import { calledName, methodsWrittenIn } from "../../../semantics/code/method-code";
import { hostsOf } from "../../../semantics/code/selves";
import type { CallUse } from "../../../semantics/code/uses";
import { asHook, type Hook, modulesMixedBy, verbOfHook } from "../../../semantics/hooks/hooks";
import { isFromGem, isTestOnly } from "../../../semantics/loading/file-purposes";
import type { Program } from "../../../semantics/program";
import { liesWithin } from "../../../syntax/containment";
import { literalName, type Node } from "../../../syntax/nodes";
import type { Site, SourceFile } from "../../../syntax/source-file";
import { descendants } from "../../../syntax/walk";
import { code, named } from "../../wording";

interface Alias {
  readonly node: Node;
  readonly name: string;
  readonly original: string;
}

/** The aliases that one statement makes, where it spells their names. */
function aliasesMadeBy(node: Node): Alias[] {
  if (node.kind === "alias") {
    const [name, original] = [literalName(node.left), literalName(node.right)];
    return name && original ? [{ node, name, original }] : [];
  }
  if (node.kind !== "call") return [];
  const called = calledName(node) ?? "";
  const [first, second] = node.args.slice(called === node.name ? 0 : 1).map(literalName);
  if (!first || !second) return [];
  if (called === "alias_method") return [{ node, name: first, original: second }];
  const chain = chainedNames(called, [first, second]);
  if (!chain) return [];
  return [
    { node, name: chain.saved, original: first },
    { node, name: first, original: chain.wrapper },
  ];
}

/** Whether a condition, or an early `return`, may keep a statement of a hook from running again. */
function isGuarded(statement: Node, nodes: readonly Node[]): boolean {
  return nodes.some((node) => {
    if (node.kind === "return" || node.kind === "next") return node.start < statement.start;
    const isCondition = node.kind === "if" || node.kind === "and" || node.kind === "or" || node.kind === "case";
    return isCondition && node.start <= statement.start && statement.end <= node.end;
  });
}

/** The call by which a wrapper reaches the original under its saved name. */
function callFromWrapper(program: Program, hook: Hook, saved: Alias, aliases: readonly Alias[]): Site | undefined {
  const aliased = aliases.filter(({ name }) => name === saved.original).map(({ original }) => original);
  const mixedIn = modulesMixedBy(program.graph, hook).map(({ mixin }) => mixin);
  // The hook puts a wrapper in place with an alias, with a `def`, or in a module.
  const isInWrapper = (call: CallUse): boolean => {
    const name = call.file.defOf(call.unit)?.name ?? "";
    if (name !== saved.original) return aliased.includes(name);
    return liesWithin(call, hook.code) || call.region.methods.some(({ owner }) => mixedIn.includes(owner));
  };
  return program.callsNamed(saved.name).find((call) => call.file === hook.code.file && isInWrapper(call));
}

function* unguardedChainsIn(program: Program, hook: Hook): Iterable<Report> {
  const { module, verb, code: body } = hook;
  const nodes = descendants(body.node);
  const aliases = nodes.flatMap(aliasesMadeBy);
  for (const saved of aliases) {
    const call = isGuarded(saved.node, nodes) ? undefined : callFromWrapper(program, hook, saved, aliases);
    if (!call) continue;
    yield {
      claim: "mistake",
      at: firstLineOf({ file: body.file, node: saved.node }),
      message:
        `This runs again when a host, or its subclass, ${verb}s ${named(module)} a second time. Then ${code(saved.name)} ` +
        `becomes the wrapper that calls it, and ${code(saved.original)} raises SystemStackError.`,
      related: [{ at: nameOf(call), message: `The wrapper calls ${code(saved.name)} here` }],
    };
    // One guard mends all the chains of a hook.
    return;
  }
}

/** A gem leaves a mixin to its users if it has no class of its own that uses it. */
function isLeftToUsers(program: Program, module: Namespace): boolean {
  return isFromGem(program, module) && hostsOf(module).every((host) => isTestOnly(program, subjectOf(host)));
}

/** For an alias chain in a library's hook, whose users may mix it into both a class and its subclass. */
export function chainsForImaginedHosts(program: Program, file: SourceFile): Report[] {
  return methodsWrittenIn(program, file)
    .flat()
    .flatMap((method) => {
      const verb = verbOfHook(method.name);
      const module = attachedNamespace(method.owner);
      if (!verb || module?.kind !== "module" || !isLeftToUsers(program, module)) return [];
      const hook = asHook(module, verb, method);
      return hook ? [...unguardedChainsIn(program, hook)] : [];
    });
}
