import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { distinct } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { liftCode } from "../editing/code";
import { insert, makeFix } from "../editing/edits";
import { hasUsersOutOfView } from "../safety/lost-methods";
import { type Effect, proofOf, UNSAFE } from "../safety/proof";
import { type AttributeMacro, intoBlock } from "./into-block";
import { type Usage, usageOf } from "./usage";

/** The same call on `singleton_class`: in its place, or below it if the instances keep theirs. */
function onSingletonClass({ file, node, body, statement }: AttributeMacro, stays: boolean): Step[] {
  if (statement !== node) return [undefined];
  const edit = node.receiver
    ? insert(file, node.receiver.end, ".singleton_class")
    : insert(file, node.start, "singleton_class.");
  return [stays ? { body, statement, kind: "after", code: liftCode(file, node, [edit]) } : edit];
}

/** `class << self` sees no local of the code around it, and computed names may use one. */
function fitsIntoBlock({ node, statement }: AttributeMacro): boolean {
  if (node.receiver || node.args.some((each) => literalName(each) === undefined)) return false;
  return statement === node || (statement.kind === "call" && statement.args.length === 1 && statement.args[0] === node);
}

function titleFor(owner: Namespace, usages: readonly Usage[], stays: boolean): string {
  const list = usages.map(({ name }) => `\`${name}\``).join(", ");
  if (usages.every(({ storage }) => storage === "class-variable"))
    return `Define ${list} on the ${owner.kind}, with its class variable`;
  return stays ? `Define ${list} in \`class << self\` too` : `Move ${list} into \`class << self\``;
}

function fixFor(program: Program, macro: AttributeMacro, meant: Method, usages: readonly Usage[]): Fix[] {
  const defined = program.graph.trace.definitions.get(macro.node) ?? [];
  const wanted = usages.flatMap(({ methods }) => methods);
  const byName = fitsIntoBlock(macro);
  const stays = usages.some(({ instances }) => instances === "own") || (!byName && wanted.length < defined.length);
  const gained = byName ? wanted : defined;
  const leaving = usages.filter(({ instances }) => instances === "none").flatMap(({ methods }) => methods);
  const effects = distinct(gained.map(({ owner }) => owner)).map((owner): Effect => ({
    kind: "new-methods",
    lookup: owner.singleton,
    names: distinct(gained.map(({ name }) => name)),
  }));
  effects.push({ kind: "lost-methods", methods: byName || !stays ? leaving : [] });
  // A hook's call also serves the hosts that we do not see.
  const hook = meant.cause?.kind === "hook" ? meant.cause.receiver : undefined;
  if (hook?.type === "namespace") effects.push({ kind: "more-for-hosts", module: hook });
  // Without a failing call, or where instances come to read another value, the fix changes what works.
  const isRepair = usages.every(({ failing, instances }) => failing.length > 0 && instances !== "shared");
  // A value that only instances are given would be nil on the class.
  const readsNothing = usages.some(({ isSet, instances }) => !isSet && instances === "own");
  return makeFix(
    titleFor(meant.owner, usages, stays),
    isRepair && !readsNothing ? proofOf(program, ...effects) : UNSAFE,
    editsFor(byName ? intoBlock(program, macro, usages, meant) : onSingletonClass(macro, stays)),
  );
}

/** Gives a class or module the accessors that an `attr_*` gives its instances. Those that instances may use stay too. */
export function attributeFixes(program: Program, meant: Method): Fix[] {
  const { site, owner } = meant;
  const place = site && enclosingStatement(site);
  if (site?.node.kind !== "call" || !place) return [];
  const macro = { file: site.file, node: site.node, ...place };
  const byName = new Map<string, Method[]>();
  for (const method of program.graph.trace.definitions.get(site.node) ?? [])
    if (method.body.kind === "attribute") append(byName, method.body.variable.slice(1), method);
  const usages = [...byName]
    .map(([name, methods]) => usageOf(program, owner, name, methods))
    .filter(({ failing, methods }) => failing.length > 0 || methods.includes(meant));
  const fixes = fixFor(program, macro, meant, usages);
  // A gem's users may call on instances what nothing in view does.
  if (!hasUsersOutOfView(program, meant) || usages.every(({ instances }) => instances !== "none")) return fixes;
  const kept = usages.map((usage): Usage => (usage.instances === "none" ? { ...usage, instances: "own" } : usage));
  return [...fixes, ...fixFor(program, macro, meant, kept)];
}
