import { setFlagsFromString } from "node:v8";

/**
 * Left to itself, V8 lets the heap grow to four times its live size before it collects, and each rebuilt graph leaves a
 * whole old one behind. For a process of our own, call this once at the start.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--heap-growing-percent=30");
}
