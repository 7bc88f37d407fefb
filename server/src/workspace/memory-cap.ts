import { readFileSync } from "node:fs";

/** What the system lets this process have, in bytes. `Infinity` where it sets no bound. */
export interface MemoryCap {
  /** `ulimit -v` */
  readonly addresses: number;
  /** `ulimit -d`, or the limit of a container. */
  readonly memory: number;
}

/** @param limits The text of Linux's /proc/self/limits. */
export function parseMemoryCap(limits: string): MemoryCap {
  const soft = (name: string): number => Number(new RegExp(`^Max ${name} +(\\d+)`, "m").exec(limits)?.[1] ?? Infinity);
  return { addresses: soft("address space"), memory: soft("data size") };
}

function processLimits(): string {
  try {
    return process.platform === "linux" ? readFileSync("/proc/self/limits", "latin1") : "";
  } catch {
    return "";
  }
}

export function memoryCap(): MemoryCap {
  const { addresses, memory } = parseMemoryCap(processLimits());
  return { addresses, memory: Math.min(memory, process.constrainedMemory() || Infinity) };
}
