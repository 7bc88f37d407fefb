import type { Namespace } from "../../graph/namespace";
import { type Access, append } from "../../graph/trace";
import { type Site, type SourceFile, visibleSite } from "../../syntax/source-file";
import { broughtInAt } from "../chains/imagined-hosts";
import { subjectOf } from "../chains/sides";
import type { Region } from "../code/uses";
import { isInLibrary, originOf } from "../loading/origins";
import type { Program } from "../program";
import { isInProject } from "./families";
import { foundInAccesses } from "./load-accesses";
import type { Run } from "./runs";

function gemFilesDeclaring(_: Program, module: Namespace): SourceFile[] {
  return module.declarations.filter(isInLibrary).map((site) => visibleSite(site).file);
}

function findGemMixinFiles(program: Program, file: SourceFile): SourceFile[] {
  const files = new Set<SourceFile>();
  for (const host of new Set(program.graph.trace.mixings.get(file)?.map((mixing) => subjectOf(mixing.host)))) {
    for (const module of isInProject(host) ? [...host.segment, ...(host.singletonIfAny?.segment ?? [])] : []) {
      const sources = module.kind === "module" ? program.memo(gemFilesDeclaring, module) : [];
      if (sources.length > 0 && broughtInAt(host, module)?.file === file) for (const each of sources) files.add(each);
    }
  }
  return [...files];
}

/** The files of the gems' modules that a file of the project mixes into its classes, by itself or through a macro. */
export function gemMixinFilesOf(program: Program, file: SourceFile): readonly SourceFile[] {
  return program.memo(findGemMixinFiles, file);
}

function madeInGems({ graph }: Program, name: string): Access[] {
  const isForProject = ({ self }: Access): boolean => self.type === "namespace" && isInProject(self);
  return graph.trace.accesses.get(name)?.filter((access) => isInLibrary(access.site) && isForProject(access)) ?? [];
}

function findAccessesInGems(program: Program): Map<SourceFile, Access[]> {
  const found = new Map<SourceFile, Access[]>();
  for (const access of foundInAccesses(program, madeInGems))
    append(found, originOf(access.site, access.cause).file, access);
  return found;
}

/** What the macros and hooks of gems read and wrote for the project's classes, when a file of the project loaded. */
export function accessesInGemsFor(program: Program, file: SourceFile): readonly Access[] {
  return program.memo(findAccessesInGems, undefined).get(file) ?? [];
}

/**
 * Where to report what a gem's code does to a class of the project: at the line that brings the code's module in, or
 * if the class has it from a gem's superclass, at the call that runs it.
 */
export function projectLineFor({ subject, site }: Run, { methods }: Pick<Region, "methods">): Site | undefined {
  const line = methods.map(({ owner }) => broughtInAt(subject, owner)).find((each) => each !== undefined);
  return line ?? (isInLibrary(site) ? undefined : site);
}
