import type { ParameterNode } from "./nodes";

/** `it` and `_1` to `_9` are the parameters of a block that lists none. */
export const IMPLICIT_PARAMETER = /^(?:it|_[1-9])$/;

/** The parameters of a block in which `last` is the highest that is used. They stand at `offset`, and have no width. */
export function implicitParameters(last: string, offset: number): ParameterNode[] {
  const names = last === "it" ? [last] : Array.from({ length: Number(last.slice(1)) }, (_, index) => `_${index + 1}`);
  return names.map((name) => ({
    kind: "parameter",
    start: offset,
    end: offset,
    name,
    role: "required",
    value: undefined,
  }));
}
