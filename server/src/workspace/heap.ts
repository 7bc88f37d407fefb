import { getHeapStatistics, setFlagsFromString } from "node:v8";

/** How far the heap may outgrow its live size, in percent. Less costs more time in collections. */
const GROWTH = { command: 30, server: 12 } as const;

/** An edit to a class body leaves some megabytes behind. With less room than this, every few keys wait for a collection. */
const LEAST_ROOM = 64 * 2 ** 20;

let growth: number | undefined;
/** The bytes in use when the server last had whole graphs. */
let settledSize = 0;

function setGrowth(percent: number): void {
  if (percent !== growth) setFlagsFromString(`--heap-growing-percent=${(growth = percent)}`);
}

/**
 * Left to itself, V8 lets the heap grow to four times its live size before it collects, and each graph that a server
 * rebuilds leaves a whole old one behind. For a process of our own, call this at the start.
 */
export function keepHeapSmall(kind: keyof typeof GROWTH): void {
  setGrowth(GROWTH[kind]);
}

/** While a server builds a graph again, the heap may grow back to its former size without a collection on the way. */
export function paceHeap(isLoading: boolean): void {
  const size = getHeapStatistics().used_heap_size;
  if (!isLoading) settledSize = size;
  const room = Math.max(settledSize - size, LEAST_ROOM);
  setGrowth(Math.max(GROWTH.server, Math.floor((room / size) * 100)));
}
