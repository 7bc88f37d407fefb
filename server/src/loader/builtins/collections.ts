import { type ArrayValue, type HashValue, UNKNOWN, type Value } from "../../graph/value";
import { perhaps } from "../branches";
import { type Call, SPREAD } from "../call";
import { callBlock } from "../invoke";
import type { Loader } from "../loader";

/** More elements than this are data. Iterating over them would only use up the budget. */
export const MAX_ELEMENTS = 2_000;

/** Records a change in place. If the change may not happen, or may happen again, we no longer know the whole content. */
export function mutate(loader: Loader, { receiver, site, frame }: Call<ArrayValue | HashValue>): void {
  if (frame.self.type === "namespace" || !loader.run.cause)
    loader.graph.trace.mutations.add(loader.occurrence(site, { object: receiver, self: frame.self }));
  if (!loader.run.certain) receiver.open = true;
}

/** Calls the block with each list of arguments. An open collection may have more, so the block runs once more with unknowns. */
export function iterate(
  loader: Loader,
  call: Call<ArrayValue | HashValue>,
  rounds: readonly (readonly Value[])[],
  unknownRound: readonly Value[] = [SPREAD],
): Value[] {
  const results: Value[] = [];
  const tooMany = rounds.length > MAX_ELEMENTS;
  for (const args of tooMany ? [] : rounds)
    if (!loader.run.jump) results.push(callBlock(loader, call, call.block, args));
  if (tooMany) call.receiver.open = true;
  if (call.receiver.open && !loader.run.jump) perhaps(loader, () => callBlock(loader, call, call.block, unknownRound));
  return results;
}

/** For a change whose effect we do not model. */
export function scramble(loader: Loader, call: Call<ArrayValue | HashValue>): Value {
  mutate(loader, call);
  call.receiver.open = true;
  return UNKNOWN;
}
