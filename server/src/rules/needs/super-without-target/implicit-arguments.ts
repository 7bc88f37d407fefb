import type { Report } from "../../../evidence/finding";
import { firstLineOf } from "../../../evidence/locations";
import { methodBlockOf } from "../../../semantics/chains/super-target";
import type { Program } from "../../../semantics/program";
import type { Node } from "../../../syntax/nodes";
import type { SourceFile } from "../../../syntax/source-file";
import { descendants } from "../../../syntax/walk";
import { superKeyword } from "../../reports";

const DEFINES_FROM_BLOCK = ["define_method", "define_singleton_method"];

/** The blocks in a file that become methods: written at `define_method`, or passed on to it by a macro. */
function methodBlocksIn(program: Program, file: SourceFile): Set<Node> {
  const written = DEFINES_FROM_BLOCK.flatMap((name) => program.usesAt(program.mentionsIn(file, name)))
    .flatMap(({ calls }) => calls)
    .flatMap(({ node }) => methodBlockOf(node) ?? []);
  return new Set([...written, ...(program.graph.trace.blockMethods.get(file) ?? [])]);
}

function bareSupersIn(block: Node): Node[] {
  const nodes = descendants(block);
  const tested = new Set(nodes.filter(({ kind }) => kind === "defined").flatMap(descendants));
  return nodes.filter((node) => node.kind === "super" && !node.args && !tested.has(node));
}

/** For each bare `super` in a block that becomes a method. */
export function implicitArgumentReports(program: Program, file: SourceFile): Report[] {
  if (!program.textHas(file, "super")) return [];
  return [...methodBlocksIn(program, file)].flatMap((block) =>
    bareSupersIn(block).map((node) => ({
      claim: "raises",
      at: superKeyword({ file, node }),
      message:
        "A bare `super` raises RuntimeError in a method that `define_method` makes: Ruby cannot pass on a block's " +
        "arguments by itself. Write them out, or `super()` for none.",
      related: [{ at: firstLineOf({ file, node: block }), message: "This block becomes the method" }],
    })),
  );
}
