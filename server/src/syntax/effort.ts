import { LIMITS } from "../limits";

/** How often the parser reports its progress. */
const STEPS_PER_REPORT = 100;

/** Counts the parser's work on one text. Steps stand in for time, so that every machine gives the same result. */
export class Effort {
  /** In the latest parse. */
  steps = 0;
  /** In all of them. */
  private stepsInErrors = 0;

  get isLost(): boolean {
    return this.stepsInErrors > LIMITS.recoverySteps;
  }

  /** Takes one report, and tells whether the parser must stop. */
  spend(inError: boolean): boolean {
    this.steps += STEPS_PER_REPORT;
    if (inError) this.stepsInErrors += STEPS_PER_REPORT;
    return this.steps > LIMITS.parserSteps || this.isLost;
  }
}
