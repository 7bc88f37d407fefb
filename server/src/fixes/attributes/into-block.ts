import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { signatureSupplier } from "../class-methods/signatures";
import { commentsOnArgument, removeArguments } from "../editing/arguments";
import { type Body, bodyOf, isSignature } from "../editing/body";
import type { Step } from "../editing/changes";
import { type Code, paragraphs } from "../editing/code";
import { isBareCall, scopeOf } from "../editing/modules";
import { commentsOf, liftStatement, placeAtStart, placeBefore } from "../editing/moves";
import { referenceTo } from "../editing/references";
import { emptiedHeadings, isSectionHeading, withHeadings } from "../editing/visibility";
import { classVariableAccessors, inheritedAccessors, sharedAccessors } from "./accessors";
import type { Usage } from "./usage";

/** An `attr_*` call with literal names, and the statement that is or holds it. */
export interface AttributeMacro extends Site<CallNode> {
  readonly body: Body;
  readonly statement: Node;
}

/** A `class << self` in the same body that can take the accessors in time for the calls of them. */
function existingBlock({ body, statement }: AttributeMacro, usages: readonly Usage[]): Body | undefined {
  const node = body.statements.find((each) => each.kind === "singleton-class" && each.subject.kind === "self");
  if (node?.kind !== "singleton-class") return undefined;
  const isEarlier = (use: CallUse): boolean => use.file === body.file && use.unit === 0 && use.node.start < node.start;
  if (usages.some(({ failing }) => failing.some(isEarlier))) return undefined;
  // A class method that runs in between may use them.
  const between = body.statements.filter(({ start }) => start > statement.start && start < node.start);
  const mayRunOwnCode = (each: Node): boolean =>
    each.kind !== "def" && !isSectionHeading(each) && !isBareCall(each, "attr_reader", "attr_writer", "attr_accessor");
  return between.some(mayRunOwnCode) ? undefined : bodyOf({ file: body.file, node });
}

function argumentsOf({ node }: AttributeMacro, usages: readonly Usage[]): Node[] {
  return node.args.filter((each) => usages.some(({ name }) => name === literalName(each)));
}

/** The macro for some of its names. A name that takes comments along gets a line of its own. */
function macroFor(macro: AttributeMacro, names: readonly Node[], commentsFor: (name: Node) => string[]): Code {
  const { file, node } = macro;
  if (names.length === 0) return [];
  if (names.every((each) => commentsFor(each).length === 0))
    return [`${node.name} ${names.map((each) => file.slice(each)).join(", ")}`];
  return names.flatMap((each) => [...commentsFor(each), `${node.name} ${file.slice(each)}`]);
}

/** The accessors that need no `class << self`: those over an `@@x`, and those that show instances the class's value. */
function accessorsOutsideBlock(usages: readonly Usage[], holder: string): Code[] {
  return [
    ...usages
      .filter(({ storage }) => storage === "class-variable")
      .map((each) => classVariableAccessors(each, "self.")),
    ...usages.filter(({ instances }) => instances === "shared").map((each) => sharedAccessors(each, holder)),
  ];
}

function holderOf(program: Program, body: Body, owner: Namespace): string | undefined {
  const scope = scopeOf(program, body);
  return owner.kind === "class" ? "self.class" : scope && referenceTo(program, owner, scope);
}

/** Defines the accessors in `class << self`, and takes those that instances do not need out of the macro. */
export function intoBlock(program: Program, macro: AttributeMacro, usages: readonly Usage[], meant: Method): Step[] {
  const { body, statement, node } = macro;
  const holder = holderOf(program, body, meant.owner);
  if (!holder) return [undefined];
  const leaving = argumentsOf(
    macro,
    usages.filter(({ instances }) => instances !== "own"),
  );
  const plain = argumentsOf(
    macro,
    usages.filter(({ storage }) => storage === "ivar"),
  );
  const goes = leaving.length === node.args.length;
  const movesWhole = goes && plain.length === leaving.length && statement === node;

  const above = body.statements[body.statements.indexOf(statement) - 1];
  const supplier = movesWhole && above && isSignature(above) ? signatureSupplier(program, body) : undefined;
  // What is called from outside must be public.
  const visibility = usages.every(({ failing }) => failing.every(({ onSelf }) => onSelf)) ? meant.visibility : "public";
  const block = visibility === "public" && !supplier ? existingBlock(macro, usages) : undefined;

  const commentsFor = (name: Node): string[] =>
    !goes && leaving.includes(name) ? commentsOnArgument(macro, name) : [];
  const to = block ? placeAtStart(block) : placeBefore(body, statement);
  const inBlock = paragraphs([
    supplier ? [body.file.slice(supplier)] : [],
    movesWhole ? liftStatement(body, statement, to) : macroFor(macro, plain, commentsFor),
    ...usages.filter(({ storage }) => storage === "inherited").map(inheritedAccessors),
  ]);
  const newBlock =
    block || inBlock.length === 0 ? [] : ["class << self", withHeadings({ [visibility]: inBlock }), "end"];

  const keepsHeading = !goes || usages.some(({ instances }) => instances === "shared");
  const headings = keepsHeading ? [] : emptiedHeadings(body, [statement]);
  const comments = [
    ...headings.flatMap((heading) => commentsOf(body, heading)),
    ...(goes && !movesWhole ? commentsOf(body, statement) : []),
    ...leaving.filter((name) => !plain.includes(name)).flatMap(commentsFor),
  ];
  const rest = paragraphs([newBlock, ...accessorsOutsideBlock(usages, holder)]);
  const code = rest.length > 0 ? [...comments, ...rest] : [];
  return [
    { body, kind: goes ? "replace" : "after", statement, code },
    ...(goes ? [] : removeArguments(macro, leaving)),
    ...headings.map((heading): Step => ({ body, kind: "remove", statement: heading })),
    ...(block
      ? [{ body: block, kind: "start", code: rest.length > 0 ? inBlock : [...comments, ...inBlock] } as const]
      : []),
  ];
}
