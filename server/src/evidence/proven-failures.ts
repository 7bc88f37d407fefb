import type { Method } from "../graph/method";
import { type FailingCall, failuresOf } from "../semantics/calls/failing-calls";
import type { Program } from "../semantics/program";
import { judgeCall } from "./judge-call";

export interface ProvenFailure {
  readonly call: FailingCall;
  readonly claim: "raises" | "mistake";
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
      const claim = call && judgeCall(program, call, meant);
      return claim ? { call, claim: claim === "error" ? "raises" : "mistake" } : [];
    }),
  );
}
