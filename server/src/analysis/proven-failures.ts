import type { Method } from "../graph/method";
import { type FailingCall, failuresOf } from "./failing-calls";
import { judgeCall } from "./judge-call";
import type { Program } from "./program";

export interface ProvenFailure {
  readonly call: FailingCall;
  readonly severity: "error" | "warning";
}

/** The calls that fail for want of one of some methods. `wants` says whether a call is one that the method was meant for. */
export function provenFailures(
  program: Program,
  methods: Iterable<Method>,
  wants: (call: FailingCall, meant: Method) => boolean,
): ProvenFailure[] {
  return [...methods].flatMap((meant) =>
    program.callsNamed(meant.name).flatMap((use) => {
      const call = failuresOf(program, use).find((each) => wants(each, meant));
      const severity = call && judgeCall(program, call, meant);
      return severity ? { call, severity } : [];
    }),
  );
}
