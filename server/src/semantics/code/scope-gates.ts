import type { Site } from "../../syntax/source-file";
import type { Program } from "../program";
import { type Local, localsOf, type ScopeGate } from "./locals";
import type { CallUse } from "./uses";

export interface GatedLocal {
  readonly local: Local;
  readonly gate: ScopeGate["node"];
}

/** Whether a local is first assigned below the gate, so that not even a block there would see it. */
export function isAssignedBelow({ local, gate }: GatedLocal): boolean {
  return local.declaration.start > gate.start;
}

/** The local of a name that a scope gate hides from a place. */
export function hiddenLocal(program: Program, site: Site, unit: number, name: string): GatedLocal | undefined {
  const { file, node } = site;
  const { gates } = program.memo(localsOf, file.unit(unit));
  const gate = gates.findLast((each) => each.node.start <= node.start && node.start < each.node.end);
  const local = gate?.hidden.find((hidden) => hidden.name === name);
  if (gate && local) return { local, gate: gate.node };
  return unit === 0 ? undefined : hiddenLocal(program, site, file.parentUnit(unit), name);
}

/** The same for a lone identifier, which Ruby takes for a call. A local further down counts if no method has its name. */
export function gatedLocal(program: Program, use: CallUse): GatedLocal | undefined {
  const gated = use.node.style === "bare" ? hiddenLocal(program, use, use.unit, use.name) : undefined;
  return gated && isAssignedBelow(gated) && program.graph.knowsMethod(use.name) ? undefined : gated;
}
