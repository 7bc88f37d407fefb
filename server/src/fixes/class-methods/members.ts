import type { TextEdit } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { literalName, nameSpan, type Node } from "../../syntax/nodes";
import { removeArguments } from "../editing/arguments";
import { type Body, enclosingStatement, piecesOf } from "../editing/body";
import type { Step } from "../editing/changes";
import { isEditable, replace } from "../editing/edits";
import { bodiesOf, hasLocals, holds, isBareCall } from "../editing/modules";
import { emptiedHeadings, VISIBILITIES } from "../editing/visibility";

const CLASS_VISIBILITIES = ["private_class_method", "public_class_method"];

/** A statement that defines methods on a module itself, straight in its body or in its `class << self`. */
export interface Member {
  readonly methods: readonly Method[];
  readonly body: Body;
  /** The `def`, `attr_*` or `alias`, with the `private` in front of it, if it has one. */
  readonly statement: Node;
  readonly node: Node;
  /** The module's body, and its statement that is or holds the member. */
  readonly home: Body;
  readonly anchor: Node;
}

export function memberOf(program: Program, module: Namespace, method: Method): Member | undefined {
  const {
    site,
    body: { kind },
  } = method;
  if (
    !site ||
    !isEditable(site.file) ||
    method.cause ||
    method.replaced ||
    method.owner !== module.singleton ||
    !["def", "attribute", "alias", "block"].includes(kind)
  )
    return undefined;
  const { node, file } = site;
  const inner = enclosingStatement(site);
  const outer =
    inner?.body.owner.kind === "singleton-class" ? enclosingStatement({ file, node: inner.body.owner }) : inner;
  if (!inner || !outer || (outer !== inner && outer.statement !== inner.body.owner)) return undefined;
  if (
    !bodiesOf(module).some(({ owner }) => owner === outer.body.owner) ||
    (kind === "block" && (hasLocals(inner.body) || node.kind !== "call" || node.block?.kind !== "block"))
  )
    return undefined;
  const { statement } = inner;
  const wrapped =
    statement.kind === "call" &&
    statement.args.length === 1 &&
    statement.args[0] === node &&
    isBareCall(statement, ...VISIBILITIES, ...CLASS_VISIBILITIES);
  const plain =
    node.kind === "def"
      ? (node.target === undefined) === (outer !== inner)
      : (outer === inner) === isBareCall(node, "define_singleton_method") && (node.kind !== "call" || !node.receiver);
  const methods = program.graph.trace.definitions.get(node) ?? [];
  return (statement === node || (wrapped && kind !== "block")) &&
    plain &&
    methods.every(({ owner }) => owner === method.owner)
    ? { methods, body: inner.body, statement, node, home: outer.body, anchor: outer.statement }
    : undefined;
}

/** What turns a member into the definition of an instance method: `private_class_method def self.x` becomes `private def x`. */
export function droppingSelf({ body: { file }, statement, node, methods }: Member): TextEdit[] {
  if (node.kind === "call" && node.name === "define_singleton_method" && statement === node)
    return [replace(file, nameSpan(node), "define_method")];
  const edits =
    node.kind === "def" && node.target
      ? [
          replace(
            file,
            { start: node.start + (/^def\s*/.exec(file.slice(node))?.[0].length ?? 0), end: node.nameStart },
            "",
          ),
        ]
      : [];
  return statement.kind === "call" && statement !== node
    ? [replace(file, nameSpan(statement), methods[0]?.visibility ?? "public"), ...edits]
    : edits;
}

/** The statements such as `private_class_method :a, :b` that name members. Undefined if the module's body names them in any other way. */
function visibilityStatements(
  program: Program,
  module: Namespace,
  members: readonly Member[],
): { body: Body; statement: Node; named: Node[] }[] | undefined {
  const names = new Set(members.flatMap(({ methods }) => methods.map(({ name }) => name)));
  const found = [];
  for (const home of bodiesOf(module)) {
    for (const use of program.uses(home.file, 0).calls) {
      const named = use.args
        .flatMap((each) => (each.kind === "array" ? each.items : each))
        .filter((each) => names.has(literalName(each) ?? ""));
      if (named.length === 0 || !holds(home, use) || members.some(({ node }) => node === use.node)) continue;
      const [onModule, onSingleton] = [module.singleton, module.singleton.singleton].map((each) =>
        use.receivers?.classes.includes(each),
      );
      if (!onModule && !onSingleton) continue;
      const place = enclosingStatement(use);
      const declares =
        isBareCall(use.node, ...(onModule ? CLASS_VISIBILITIES : VISIBILITIES)) &&
        named.every((each) => use.node.args.includes(each));
      if (!declares || place?.statement !== use.node) return undefined;
      found.push({ ...place, named });
    }
  }
  return found;
}

/** What it takes to remove members from where they are. */
export interface Departure {
  readonly steps: readonly Step[];
  /** A `class << self` that has nothing but members, and comments. */
  readonly emptied: readonly Body[];
}

/** Takes members out, with the statements that set their visibility, and any `private` or `class << self` that is left empty. */
export function departureOf(program: Program, module: Namespace, members: readonly Member[]): Departure | undefined {
  const declarations = visibilityStatements(program, module, members);
  if (!declarations) return undefined;
  const steps: Step[] = [];
  const going: { body: Body; statement: Node }[] = [...members];
  for (const { body, statement, named } of declarations) {
    if (statement.kind === "call" && named.length < statement.args.length)
      steps.push(...removeArguments({ file: body.file, node: statement }, named));
    else going.push({ body, statement });
  }
  const emptied: Body[] = [];
  for (const body of new Map(going.map((each) => [each.body.owner, each.body])).values()) {
    const statements = going.filter((each) => each.body.owner === body.owner).map(({ statement }) => statement);
    const singleton = body.owner.kind === "singleton-class";
    // A `private` above `def self.x` was never about it, and stays.
    if (singleton) statements.push(...emptiedHeadings(body, statements));
    const left = piecesOf(body).filter(({ statement }) => !statement || !statements.includes(statement));
    if (singleton && left.every(({ statement }) => !statement)) emptied.push(body);
    const shell =
      singleton && left.length === 0 ? enclosingStatement({ file: body.file, node: body.owner }) : undefined;
    const commented =
      shell &&
      piecesOf(shell.body).some(({ statement, start }) => statement === shell.statement && start < statement.start);
    if (shell && !commented) steps.push({ ...shell, kind: "remove" });
    else steps.push(...statements.map((statement): Step => ({ body, kind: "remove", statement })));
  }
  return { steps, emptied };
}
