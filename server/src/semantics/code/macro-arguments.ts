import type { Graph } from "../../graph/graph";
import { append } from "../../graph/trace";
import {
  blocksGivenTo,
  methodsNamedIn,
  type NamedMethod,
  type RailsSelf,
} from "../../libraries/rails/macros/later-code";
import type { BlockNode, CallNode } from "../../syntax/nodes";
import { CALLS, LITERALS, Role, rolesOf } from "../../syntax/roles";
import type { Mention } from "../index/file-names";
import type { Program } from "../program";
import { type Selves, selvesIn } from "./selves";
import type { Region } from "./uses";

const NONE: readonly never[] = [];

/** A symbol that a macro calls on the instances of its hosts: `:round_total` in `before_save :round_total`. */
export interface MacroSymbol extends NamedMethod {
  readonly receivers: Selves;
}

/** `self` in a block that a macro is given. */
export type MacroBlock = Pick<Region, "selves" | "onRelation">;

/** A call in an `included do` block is made once for each host. */
export function symbolsOfMacro({ trace }: Graph, node: CallNode): readonly MacroSymbol[] {
  const macroCalls = trace.macroCallsAt.get(node);
  if (!macroCalls?.[0]) return NONE;
  const receivers = selvesIn(
    macroCalls.map(({ host }) => host),
    false,
  );
  return methodsNamedIn(macroCalls[0]).map((named) => ({ ...named, receivers }));
}

/** The blocks and lambdas of a macro's call whose `self` is known for each of its hosts. */
export function blocksOfMacro(graph: Graph, node: CallNode): readonly [BlockNode, MacroBlock][] {
  const macroCalls = graph.trace.macroCallsAt.get(node);
  if (!macroCalls) return NONE;
  const byBlock = new Map<BlockNode, (RailsSelf | undefined)[]>();
  for (const macroCall of macroCalls)
    for (const [block, self] of blocksGivenTo(graph, macroCall)) append(byBlock, block, self);
  return [...byBlock].flatMap(([block, selves]): [BlockNode, MacroBlock][] => {
    if (!selves.every((self) => self !== undefined)) return [];
    const onRelation = selves.some(({ isRelation }) => isRelation);
    return [
      [
        block,
        {
          selves: selvesIn(
            selves.map(({ lookup }) => lookup),
            false,
          ),
          onRelation,
        },
      ],
    ];
  });
}

function findMentionsAsCall(program: Program, name: string): readonly Mention[] {
  const naming = program.graph.trace.namedByMacros.get(name);
  if (!naming) return program.mentions(name, CALLS);
  const files = new Set(naming);
  return program.mentions(name, CALLS | LITERALS).flatMap((mention) => {
    if (files.has(mention.file)) return { ...mention, roles: mention.roles | rolesOf(Role.shownCall) };
    return mention.roles & CALLS ? mention : [];
  });
}

/** The units that may call a name. An outline does not tell a callback's symbol from any other, but the trace does. */
export function mentionsAsCall(program: Program, name: string): readonly Mention[] {
  return program.memo(findMentionsAsCall, name);
}
