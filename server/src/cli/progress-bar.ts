import type { Progress } from "../workspace/options";
import { isTerminal, printError } from "./terminal";

/** A run that is over sooner shows no bar. */
const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 80;
const CELLS = 24;
const ERASE_LINE = "\r\x1b[K";

/** One line on standard error, if that is a terminal. */
export class ProgressBar {
  private readonly enabled = isTerminal(process.stderr);
  private nextDraw = performance.now() + QUIET_MILLISECONDS;
  private visible = false;

  show(label: string, { done, total }: Progress): void {
    if (!this.enabled || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MILLISECONDS;
    this.visible = true;
    const line = `${label} [${"=".repeat(Math.round((CELLS * done) / Math.max(total, 1))).padEnd(CELLS)}] ${done}/${total} files`;
    // A line that wraps could not be erased.
    printError(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.visible) printError(ERASE_LINE);
    this.visible = false;
  }
}
