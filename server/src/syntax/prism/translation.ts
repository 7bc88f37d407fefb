import type { Location } from "@ruby/prism/src/location.js";
import type { Node as AnyNode } from "@ruby/prism/src/nodes.js";
import { LimitError, LIMITS } from "../../limits";
import type { BlankedRegions } from "../blanked-regions";
import type { BlockNode, ListNode, Node, Span, VariableNode } from "../nodes";
import type { PrismTree } from "./parser";

export type PrismNode = AnyNode;

/** A class of Prism's nodes. */
type NodeClass = new (...fields: never[]) => PrismNode;

export type Translator<T extends PrismNode = PrismNode> = (translation: Translation, node: T) => Node;
export type TranslatorEntry = readonly [NodeClass, Translator];

/** Lists one translator for some classes of nodes. */
export function translating<Classes extends NodeClass[]>(
  classes: [...Classes],
  translator: Translator<InstanceType<Classes[number]>>,
): TranslatorEntry[] {
  return classes.map((each) => [each, translator as Translator]);
}

/** The state of one file's translation from Prism's nodes to ours. It gives what `lower/` gives for the same code. */
export class Translation {
  readonly units: BlockNode[] = [];
  readonly verbatim: Span[] = [];
  private depth = 0;

  constructor(
    private readonly tree: PrismTree,
    readonly source: string,
    readonly blanked: BlankedRegions,
    private readonly translators: ReadonlyMap<unknown, Translator>,
  ) {}

  node(node: PrismNode): Node {
    if (++this.depth > LIMITS.nestingDepth)
      throw new LimitError(`it nests deeper than the limit of ${LIMITS.nestingDepth} levels`);
    const translator = this.translators.get(node.constructor);
    const result = translator
      ? translator(this, node)
      : this.list("opaque", node, this.nodes(node.compactChildNodes()));
    this.depth--;
    return result;
  }

  optional(node: PrismNode | null): Node | undefined {
    return node ? this.node(node) : undefined;
  }

  nodes(nodes: readonly PrismNode[] | undefined): Node[] {
    return nodes?.map((node) => this.node(node)) ?? [];
  }

  span(place: PrismNode | Location): Span {
    return this.tree.spanOf("location" in place ? place.location : place);
  }

  text(place: PrismNode | Location): string {
    const { start, end } = this.span(place);
    return this.source.slice(start, end);
  }

  list(kind: ListNode["kind"], place: PrismNode | Location, items: readonly Node[]): ListNode {
    return { kind, ...this.span(place), items };
  }

  variable(kind: VariableNode["kind"], place: PrismNode | Location, name: string = this.text(place)): VariableNode {
    return { kind, ...this.span(place), name };
  }
}
