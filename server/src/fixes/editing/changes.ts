import type { TextEdit } from "../../evidence/finding";
import { append } from "../../graph/trace";
import type { Body, BodyOwner } from "./body";
import { allEdits, type Edits } from "./edits";
import { editBody } from "./statements";
import type { Change } from "./stretches";

/** A change with the body that it is for. */
export type BodyChange = Change & {
  readonly body: Body;
  /** Edits to the body's header that the change needs. */
  readonly along?: readonly TextEdit[];
};

/** A part of a rewrite; undefined if it could not be worked out. */
export type Step = BodyChange | TextEdit | undefined;

/** The edits for changes to any number of bodies. Changes to one body are laid out together, so they may be neighbours. */
export function editsFor(steps: readonly Step[]): Edits {
  const bodies = new Map<BodyOwner, BodyChange[]>();
  const plain: (TextEdit | undefined)[] = [];
  for (const step of steps) {
    if (step && "body" in step) append(bodies, step.body.owner, step);
    else plain.push(step);
  }
  const laidOut = [...bodies.values()].flatMap((changes) => {
    const [first] = changes;
    return first ? [editBody(first.body, changes), first.along ?? []] : [];
  });
  return allEdits(...laidOut, ...plain);
}
