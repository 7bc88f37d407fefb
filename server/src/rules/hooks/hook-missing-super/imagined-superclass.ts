import { classVariableBase } from "../../../graph/context";
import type { Method } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { hasImaginedHosts, imaginedLandingsOf } from "../../../semantics/chains/imagined-hosts";
import { isClassSide, subjectOf } from "../../../semantics/chains/sides";
import { calledName } from "../../../semantics/code/method-code";
import { hostsOf } from "../../../semantics/code/selves";
import { hookThatDefined } from "../../../semantics/hooks/hook-runs";
import { type Hook, hooksOf, VERBS } from "../../../semantics/hooks/hooks";
import { type CutOff, endsChainOfHooks } from "../../../semantics/hooks/missing-super/cut-off";
import { isTestOnly } from "../../../semantics/loading/file-purposes";
import type { Program } from "../../../semantics/program";
import { liesWithin } from "../../../syntax/containment";
import { type BlockNode, literalName, type Node } from "../../../syntax/nodes";
import { Role, rolesOf } from "../../../syntax/roles";
import type { Site, SourceFile } from "../../../syntax/source-file";
import { contains, descendants } from "../../../syntax/walk";

/** The mixin through which an `inherited` becomes a class method of hosts that are out of view. */
function mixinThatHandsOut(program: Program, method: Method): Namespace | undefined {
  const { owner } = method;
  if (owner.kind !== "module") {
    const mixin = hookThatDefined(method);
    return mixin && isClassSide(owner) && hasImaginedHosts(program, mixin) ? mixin : undefined;
  }
  // `inherited` as an instance method of a module is of use only on the class side, whether or not a hook shows that.
  const landing = imaginedLandingsOf(program, owner).find(({ side }) => side !== "instance");
  if (!landing) return undefined;
  // A module that only the library's own classes extend is part of those classes.
  const isInternal = landing.mixin === owner && hostsOf(owner).some((host) => !isTestOnly(program, subjectOf(host)));
  return isInternal ? undefined : landing.mixin;
}

/** A library's mixin cannot know its host's superclass, so its `inherited` must expect another behind it. */
export function cutOffForImaginedHosts(program: Program, method: Method): CutOff | undefined {
  const mixin =
    method.name === "inherited" && endsChainOfHooks(method) ? mixinThatHandsOut(program, method) : undefined;
  return mixin && { kind: "imagined", subject: mixin };
}

/** The hook whose code holds a definition: the method around it, or a Concern's block. */
function hookAround(program: Program, site: Site): Hook | undefined {
  const modules = program.regionAt(site.file, site.node.start)?.scopes.map(classVariableBase) ?? [];
  return modules
    .flatMap((module) => (module ? VERBS.flatMap((verb) => hooksOf(program.graph, module, verb)) : []))
    .find(({ code }) => liesWithin(site, code));
}

/** The code of the class method `inherited`, if a node defines one. */
function inheritedDefinedBy({ file, node }: Site): BlockNode | undefined {
  if (node.kind === "call") {
    const definesIt = node.name === "define_singleton_method" && literalName(node.args[0]) === "inherited";
    return definesIt && node.block?.kind === "block" ? node.block : undefined;
  }
  if (node.kind !== "def" || node.name !== "inherited") return undefined;
  const isInSingletonBody = file.nodesAt(node.start).some(({ kind }) => kind === "singleton-class");
  return node.target || isInSingletonBody ? file.unit(node.unit) : undefined;
}

/** `super`, or a call of the old hook: through a method object, or an alias such as `inherited_without_audit`. */
function mayRunOldHook(node: Node): boolean {
  return node.kind === "super" || /inherited|^(bind_)?call$/.test(calledName(node) ?? "");
}

/** Each `inherited` without `super` that a hook would define on its host, where no host in view has run that hook. */
export function unrunInheritedHooks(program: Program, file: SourceFile): { site: Site; mixin: Namespace }[] {
  return program
    .mentionsIn(file, "inherited", rolesOf(Role.definition, Role.literal))
    .flatMap(({ unit }) => descendants(file.unit(unit)))
    .flatMap((node) => {
      const site = { file, node };
      const code = program.graph.trace.definitions.has(node) ? undefined : inheritedDefinedBy(site);
      if (!code || code.body.length === 0 || contains(code, mayRunOldHook)) return [];
      const mixin = hookAround(program, site)?.module;
      return mixin && hasImaginedHosts(program, mixin) ? { site, mixin } : [];
    });
}
