const NOTICEABLE_MS = 300;

/** Tells when work on the findings has gone on for long enough to be noticed, and when it has ended. */
export class Lag {
  private timer: NodeJS.Timeout | undefined;
  private isBehind = false;

  constructor(private readonly tell: (isBehind: boolean) => void) {}

  /** More work, on top of what is under way, does not start the clock anew. */
  start(): void {
    this.timer ??= setTimeout(() => this.set(true), NOTICEABLE_MS);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.set(false);
  }

  private set(isBehind: boolean): void {
    if (isBehind !== this.isBehind) this.tell((this.isBehind = isBehind));
  }
}
