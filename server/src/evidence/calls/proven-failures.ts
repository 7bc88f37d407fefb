import type { Method } from "../../graph/method";
import { type FailingCall, failuresOf } from "../../semantics/calls/failing-calls";
import type { Program } from "../../semantics/program";
import { type Doubt, isSpecific } from "../doubts";
import { doubtsAboutCall } from "./call-doubts";

export interface ProvenFailure {
  readonly call: FailingCall;
  /** They are all vague. */
  readonly doubts: readonly Doubt[];
}

/**
 * The calls that fail for want of one of some methods, but for those that a specific doubt excuses. `wants` says
 * whether a call is one that the method was meant for.
 */
export function provenFailures(
  program: Program,
  methods: Iterable<Method>,
  wants: (call: FailingCall, meant: Method) => boolean,
): ProvenFailure[] {
  return [...methods].flatMap((meant) =>
    program.callsNamed(meant.name).flatMap((use) => {
      const call = failuresOf(program, use).find((each) => wants(each, meant));
      const doubts = call ? doubtsAboutCall(program, call, meant) : [];
      return call && !doubts.some(isSpecific) ? { call, doubts } : [];
    }),
  );
}
