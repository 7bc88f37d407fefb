import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName, type Node } from "../../syntax/nodes";
import { commentsOnArgument, removeArguments } from "../editing/arguments";
import { type Body, enclosingStatement, isSignature } from "../editing/body";
import type { Step } from "../editing/changes";
import { bodiesOf, holds, isBareCall } from "../editing/modules";
import { commentsOf, removalFrom } from "../editing/moves";
import { isSectionHeading, VISIBILITIES } from "../editing/visibility";
import { CLASS_VISIBILITIES, type Member } from "./members";
import { signatureSupplier } from "./signatures";

/** A statement such as `private_class_method :a, :b`, and those of its arguments that name members. */
interface Declaration {
  readonly body: Body;
  readonly statement: CallNode;
  readonly named: readonly Node[];
}

/** Undefined if the module's body names the members in any other way, as in `memoize :a`. */
function visibilityStatements(
  program: Program,
  module: Namespace,
  members: readonly Member[],
): Declaration[] | undefined {
  const names = new Set(members.flatMap(({ methods }) => methods.map(({ name }) => name)));
  const calls = bodiesOf(module)
    .flatMap((home) => program.uses(home.file, 0).calls.filter((use) => holds(home, use)))
    .filter((use) => !members.some(({ node }) => node === use.node));
  const found: Declaration[] = [];
  for (const use of calls) {
    const named = use.args
      .flatMap((each) => (each.kind === "array" ? each.items : each))
      .filter((each) => names.has(literalName(each) ?? ""));
    const onModule = use.receivers?.classes.includes(module.singleton);
    const onSingleton = use.receivers?.classes.includes(module.singleton.singleton);
    if (named.length === 0 || (!onModule && !onSingleton)) continue;
    const place = enclosingStatement(use);
    if (place?.statement !== use.node || !named.every((each) => use.node.args.includes(each))) return undefined;
    if (!isBareCall(use.node, ...(onModule ? CLASS_VISIBILITIES : VISIBILITIES))) return undefined;
    found.push({ body: place.body, statement: use.node, named });
  }
  return found;
}

/** What it takes to remove members from where they are. */
export interface Departure {
  readonly steps: readonly Step[];
  /** The comments of other code that goes with them. */
  readonly orphans: readonly string[];
  /** Each `class << self` that has nothing else. */
  readonly emptied: readonly Body[];
}

/** `extend T::Sig` goes with the last method of a `class << self`. */
function withIdleSupplier(program: Program, body: Body, going: readonly Node[]): readonly Node[] {
  const supplier = body.owner.kind === "singleton-class" ? signatureSupplier(program, body) : undefined;
  const isIdle = (each: Node): boolean => each === supplier || isSignature(each) || isSectionHeading(each);
  return supplier && body.statements.every((each) => going.includes(each) || isIdle(each))
    ? [...going, supplier]
    : going;
}

/** Takes members out, with the statements that set their visibility, and any `private` or `class << self` that is left empty. */
export function departureOf(program: Program, module: Namespace, members: readonly Member[]): Departure | undefined {
  const declarations = visibilityStatements(program, module, members);
  if (!declarations) return undefined;
  const steps: Step[] = [];
  const orphans: string[] = [];
  const going: { body: Body; statement: Node }[] = [...members];
  for (const { body, statement, named } of declarations) {
    const site = { file: body.file, node: statement };
    if (named.length < statement.args.length) {
      steps.push(...removeArguments(site, named));
      orphans.push(...named.flatMap((argument) => commentsOnArgument(site, argument)));
    } else {
      going.push({ body, statement });
      orphans.push(...commentsOf(body, statement));
    }
  }
  const emptied: Body[] = [];
  for (const body of new Map(going.map((each) => [each.body.owner, each.body])).values()) {
    const statements = going.filter((each) => each.body.owner === body.owner).map(({ statement }) => statement);
    const removal = removalFrom(body, withIdleSupplier(program, body, statements));
    steps.push(...removal.steps);
    orphans.push(...removal.orphans);
    if (removal.isEmptied) emptied.push(body);
  }
  return { steps, orphans, emptied };
}
