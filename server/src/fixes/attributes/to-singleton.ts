import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName, type Node } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { removeArguments } from "../editing/arguments";
import { type Body, bodyOf, enclosingStatement, extentOf } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { type Code, liftCode, liftComments, paragraphs } from "../editing/code";
import { insert, makeFix } from "../editing/edits";
import { scopeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { emptiedHeadings, withHeadings } from "../editing/visibility";
import { mayOverride } from "../overriding";
import { classVariableAccessors, inheritedAccessors, sharedAccessors } from "./accessors";
import { type Usage, usageOf } from "./usage";

/** A `class << self` in the same body that can take the accessors in time for the calls of them. */
function existingBlock(body: Body, statement: Node, usages: readonly Usage[]): Body | undefined {
  const node = body.statements.find((each) => each.kind === "singleton-class" && each.subject.kind === "self");
  if (node?.kind !== "singleton-class") return undefined;
  const between = body.statements.filter(({ start }) => start > statement.start && start < node.start);
  const early = usages.some(({ failing }) =>
    failing.some((use) => use.file === body.file && use.unit === 0 && use.node.start < node.start),
  );
  return early ||
    between.some(
      (each) => each.kind === "call" && each.style === "bare" && !/^(private|protected|public)$/.test(each.name),
    )
    ? undefined
    : bodyOf({ file: body.file, node });
}

/** `base.attr_accessor :x` in a hook: the same call on `base.singleton_class`. */
function onSingletonClass(
  { file, node }: Site<CallNode>,
  place: { body: Body; statement: Node },
  stays: boolean,
): Step[] {
  if (!node.receiver || place.statement !== node) return [undefined];
  const edit = insert(file, node.receiver.end, ".singleton_class");
  return [stays ? { ...place, kind: "after", code: liftCode(file, node, [edit]) } : edit];
}

function intoBlock(
  program: Program,
  site: Site<CallNode>,
  { body, statement }: { body: Body; statement: Node },
  usages: readonly Usage[],
  meant: Method,
): Step[] {
  const { file, node } = site;
  const argumentsOf = (some: readonly Usage[]): Node[] =>
    node.args.filter((each) => some.some(({ name }) => name === literalName(each)));
  const leaving = argumentsOf(usages.filter(({ instances }) => instances !== "own"));
  const plain = argumentsOf(usages.filter(({ storage }) => storage === "ivar"));
  const goes = leaving.length === node.args.length;
  const extent = extentOf(body, statement);
  const whole = goes && plain.length === leaving.length && statement === node;
  const comments = goes && !whole ? liftComments(file, extent, statement) : [];

  const macro: Code = whole
    ? liftCode(file, extent)
    : plain.length > 0
      ? [`${node.name} ${plain.map((each) => file.slice(each)).join(", ")}`]
      : [];
  const inBlock = paragraphs([
    macro,
    ...usages.filter(({ storage }) => storage === "inherited").map(inheritedAccessors),
  ]);
  // What is called from outside must be public.
  const visibility = usages.every(({ failing }) => failing.every(({ onSelf }) => onSelf)) ? meant.visibility : "public";
  const block = visibility === "public" && inBlock.length > 0 ? existingBlock(body, statement, usages) : undefined;
  const scope = scopeOf(program, body);
  const holder = meant.owner.kind === "class" ? "self.class" : scope && referenceTo(program, meant.owner, scope);
  if (!holder) return [undefined];
  const code = [
    ...comments,
    ...paragraphs([
      block || inBlock.length === 0 ? [] : ["class << self", withHeadings({ [visibility]: inBlock }), "end"],
      ...usages
        .filter(({ storage }) => storage === "class-variable")
        .map((usage) => classVariableAccessors(usage, "self.")),
      ...usages.filter(({ instances }) => instances === "shared").map((usage) => sharedAccessors(usage, holder)),
    ]),
  ];
  const staysPrivate = usages.some(({ instances }) => instances === "shared");
  return [
    { body, kind: goes ? "replace" : "after", statement, code },
    ...(goes ? [] : removeArguments(site, leaving)),
    ...(goes && !staysPrivate ? emptiedHeadings(body, [statement]) : []).map((heading): Step => ({
      body,
      kind: "remove",
      statement: heading,
    })),
    ...(block ? [{ body: block, kind: "start", code: inBlock } as const] : []),
  ];
}

/** Gives a class or module the accessors that an `attr_*` gives its instances. Those that instances may use stay too. */
export function attributeFixes(program: Program, meant: Method): Fix[] {
  const { site, owner } = meant;
  const place = site && enclosingStatement(site);
  if (site?.node.kind !== "call" || !place) return [];
  const call = { file: site.file, node: site.node };
  const defined = program.graph.trace.definitions.get(site.node) ?? [];
  const methodsFor = (name: string): Method[] =>
    defined.filter(({ body }) => body.kind === "attribute" && body.variable === `@${name}`);
  const names = [...new Set(defined.flatMap(({ body }) => (body.kind === "attribute" ? body.variable.slice(1) : [])))];
  const usages = names
    .map((name) => usageOf(program, owner, name, methodsFor(name)))
    .filter(({ failing, methods }) => failing.length > 0 || methods.includes(meant));
  const literal = !call.node.receiver && call.node.args.every((each) => literalName(each) !== undefined);
  const direct =
    place.statement === call.node ||
    (place.statement.kind === "call" && place.statement.args.length === 1 && place.statement.args[0] === call.node);
  const stays = usages.some(({ instances }) => instances === "own") || (!literal && usages.length < names.length);

  let steps: Step[];
  if (call.node.receiver) steps = onSingletonClass(call, place, stays);
  // `class << self` sees no local of the code around it, and computed names may use one.
  else if (!literal || !direct)
    steps = [
      place.statement === call.node
        ? {
            ...place,
            kind: "after",
            code: liftCode(call.file, call.node, [insert(call.file, call.node.start, "singleton_class.")]),
          }
        : undefined,
    ];
  else steps = intoBlock(program, call, place, usages, meant);

  const gained = literal ? usages.flatMap(({ methods }) => methods) : defined;
  const overrides = gained.some(
    (method) => method.owner.singleton.methods.has(method.name) || mayOverride(method.owner.singleton, [method.name]),
  );
  const safe = !overrides && usages.every(({ failing, instances }) => failing.length > 0 && instances !== "shared");
  const list = usages.map(({ name }) => `\`${name}\``).join(", ");
  const title = usages.every(({ storage }) => storage === "class-variable")
    ? `Define ${list} on the ${owner.kind}, with its class variable`
    : stays
      ? `Define ${list} in \`class << self\` too`
      : `Move ${list} into \`class << self\``;
  return makeFix(title, safe, editsFor(steps));
}
