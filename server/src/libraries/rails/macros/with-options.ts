import type { Method } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { hashOf, type HashValue, type Value } from "../../../graph/value";
import type { Call } from "../../../loader/call";
import { dispatch } from "../../../loader/dispatch";
import { callBlock, evalBlock } from "../../../loader/invoke";
import type { Loader } from "../../../loader/loader";
import type { BlockNode } from "../../../syntax/nodes";
import type { Site } from "../../../syntax/source-file";
import { hasClassMethodOfRails } from "../bases";
import { recordMacroCall } from "./run-macro";

/** A `with_options` block that is running. */
interface Merger {
  readonly receiver: Value;
  readonly options: HashValue;
  readonly block: Site<BlockNode>;
}

const runningMergers = (): Merger[] => [];

/** The arguments that have their options already. */
const merged = new WeakSet<readonly Value[]>();

/** A block with a parameter calls through that parameter. One without runs with the merger as its `self`. */
function goesThrough({ receiver, block }: Merger, { receiver: target, site: { file, node } }: Call): boolean {
  const inside = file === block.file && node.start >= block.node.start && node.end <= block.node.end;
  if (!inside || target !== receiver || node.kind !== "call") return false;
  const [parameter] = block.node.parameters;
  if (parameter) return node.receiver?.kind === "local" && node.receiver.name === parameter.name;
  return !node.receiver || node.receiver.kind === "self";
}

function withOptions(args: readonly Value[], mergers: readonly Merger[]): Value[] {
  const last = args.at(-1);
  const hashes = [...mergers.map(({ options }) => options), ...(last?.type === "hash" ? [last] : [])];
  const entries = hashes.flatMap((hash) => [...hash.entries]);
  const others = last?.type === "hash" ? args.slice(0, -1) : args;
  return [
    ...others,
    hashOf(
      entries,
      hashes.some(({ open }) => open),
    ),
  ];
}

/** Makes a call again with the options of the `with_options` blocks around it, if there are any. */
export function mergeOptions(loader: Loader, call: Call, method: Method | undefined): Value | undefined {
  const running = loader.state(runningMergers);
  // The merger has Kernel's functions itself, such as `lambda`.
  if (running.length === 0 || merged.has(call.args) || method?.owner.name === "Kernel") return undefined;
  const mergers = running.filter((merger) => goesThrough(merger, call));
  if (mergers.length === 0) return undefined;
  const args = withOptions(call.args, mergers);
  merged.add(args);
  return dispatch(loader, { ...call, args });
}

/** `with_options if: :paid? do ... end`. The receiver itself stands in for the object that adds the options. */
export function runWithOptions(loader: Loader, call: Call<Namespace>): Value | undefined {
  const { receiver, block, args } = call;
  if (block?.type !== "closure") return undefined;
  const options: HashValue = args[0]?.type === "hash" ? args[0] : hashOf([], true);
  // Its own `if:` names a method, for each of the macros in the block.
  if (hasClassMethodOfRails(receiver, "set_callback")) recordMacroCall(loader, { ...call, block: undefined });
  const running = loader.state(runningMergers);
  running.push({ receiver, options, block: block.site });
  try {
    if (block.site.node.parameters.length > 0) return callBlock(loader, call, block, [receiver]);
    return evalBlock(loader, call, block, receiver, undefined, []);
  } finally {
    running.pop();
  }
}
