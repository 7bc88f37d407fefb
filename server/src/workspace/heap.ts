import { setFlagsFromString } from "node:v8";

/** How far the heap may outgrow its live size, in percent. Less costs more time in collections. */
const GROWTH = { command: 30, server: 12 } as const;

/**
 * Left to itself, V8 lets the heap grow to four times its live size before it collects, and each graph that a server
 * rebuilds leaves a whole old one behind. For a process of our own, call this at the start.
 */
export function keepHeapSmall(kind: keyof typeof GROWTH): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH[kind]}`);
}
