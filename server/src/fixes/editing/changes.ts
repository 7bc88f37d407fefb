import type { TextEdit } from "../../evidence/finding";
import type { Body, BodyOwner } from "./body";
import { allEdits, type Edits } from "./edits";
import { type Change, editBody } from "./statements";

/** A change with the body that it is for. */
export type BodyChange = Change & { readonly body: Body };

/** A part of a rewrite; undefined if it could not be worked out. */
export type Step = BodyChange | TextEdit | undefined;

/** The edits for changes to any number of bodies. Changes to one body are laid out together, so they may be neighbours. */
export function editsFor(steps: readonly Step[]): Edits {
  const bodies = new Map<BodyOwner, { body: Body; changes: Change[] }>();
  const plain: (TextEdit | undefined)[] = [];
  for (const step of steps) {
    if (step && "body" in step)
      bodies.set(step.body.owner, {
        body: step.body,
        changes: [...(bodies.get(step.body.owner)?.changes ?? []), step],
      });
    else plain.push(step);
  }
  return allEdits(...[...bodies.values()].map(({ body, changes }) => editBody(body, changes)), ...plain);
}
