import type { Location } from "../../evidence/finding";
import { findMethod } from "../../graph/method-lookup";
import type { Mixing, Namespace, Verb } from "../../graph/namespace";
import { callersOf } from "../../semantics/calls/callers";
import { HOOK_NAMES } from "../../semantics/hooks/hooks";
import { inProject } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { callsSuper, codeOf } from "../../semantics/code/method-code";
import type { SourceFile } from "../../syntax/source-file";
import { mayGetOtherHosts } from "./escapes";
import { isWatched, mayListMethods } from "./reflection";

/** A statement for a module's hook, which hands each host a module that is defined at `needs`. */
export interface HookCode {
  readonly module: Namespace;
  readonly verb: Verb;
  /** Where the hook is, or will be. */
  readonly at: Location;
  readonly needs: Location | undefined;
}

/** Whether loading one file is sure to load another. */
export function alwaysLoads({ graph }: Program, from: SourceFile, to: SourceFile): boolean {
  const reached = new Set([from]);
  for (const file of reached) for (const next of graph.certainRequires.get(file) ?? []) reached.add(next);
  return reached.has(to);
}

function mayFireTooSoon(program: Program, { module, verb, at, needs }: HookCode): boolean {
  if (!needs) return false;
  const sites = module.hosts.flatMap((mixing) => (mixing.verb === verb && mixing.site) || []);
  if (sites.some(({ file, node }) => file === needs.file && node.start < needs.start)) return true;
  if (alwaysLoads(program, at.file, needs.file)) return false;
  return sites.length === 0 || !sites.every(({ file }) => alwaysLoads(program, file, needs.file));
}

/** A hook calls `extend` or `include` on its host, which may mean something of its own by those names. */
function redefinesMixing({ host, verb }: Mixing): boolean {
  const lookup = verb === "extend" ? host : host.singleton;
  return ["extend", "include", "singleton_class"].some((name) => {
    const method = findMethod(lookup, name);
    return method?.site !== undefined && inProject(method.site) && !callsSuper(method);
  });
}

export function hookCodeMayFail(program: Program, code: HookCode): boolean {
  const { module, verb } = code;
  // What a host that we do not see inherits may be hidden by what the hook hands it.
  if (mayGetOtherHosts(program, module) || mayFireTooSoon(program, code)) return true;
  if (module.hosts.some(redefinesMixing)) return true;
  const hook = module.singleton.methods.get(HOOK_NAMES[verb]);
  if (!hook) return isWatched(module.singleton) || mayListMethods(program, module.singleton);
  // It may be given something that is no host: `def self.included(base = nil)`.
  return codeOf(hook)?.node.parameters[0]?.role !== "required" || callersOf(program, hook).length > 0;
}
