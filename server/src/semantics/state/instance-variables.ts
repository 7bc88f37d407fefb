import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import { LITERALS, READS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import { hasUnseenHosts } from "../calls/failing-calls";
import { subjectOf } from "../chains/sides";
import { concreteClasses, hostsOf, type Selves, selvesOf } from "../code/selves";
import type { CallUse, VariableUse } from "../code/uses";
import type { Program } from "../program";
import { assigns } from "./class-variables";

export type Attribute = Method & { readonly body: { readonly kind: "attribute" } };

/** An `attr_*` in a hook runs for every host. Those with the most subclasses speak for the rest. */
const MAX_READERS = 24;

function isInstanceVariable(name: string): boolean {
  return name[0] === "@" && name[1] !== "@";
}

/**
 * The reads of `@x` in a file, by reflection too. Those that do not `matter` for the `self` of their method may be left
 * out.
 */
export function instanceVariableReadsIn(
  program: Program,
  file: SourceFile,
  matters: (name: string, selves: Selves) => boolean,
): VariableUse[] {
  const wanted = [...program.namesIn(file, READS, isInstanceVariable)].flatMap(([name, mentions]) =>
    mentions.filter((mention) => {
      const selves = mention.roles & LITERALS ? undefined : program.sketch(mention)?.selves;
      return !selves || matters(name, selves);
    }),
  );
  return program
    .usesAt(wanted)
    .flatMap(({ variables }) =>
      variables.filter((use) => isInstanceVariable(use.name) && !assigns(use) && use.access !== "test"),
    );
}

export function isAttribute(method: Method): method is Attribute {
  return method.body.kind === "attribute";
}

function readersDefinedBy({ graph }: Program, { node }: CallUse): Attribute[] {
  const readers = (graph.trace.definitions.get(node) ?? [])
    .filter(isAttribute)
    .filter((method) => !method.body.writes && method.owner.methods.get(method.name) === method);
  if (new Set(readers.map(({ owner }) => owner)).size <= MAX_READERS) return readers;
  const subclassCount = ({ owner }: Method): number => subjectOf(owner).subclasses.length;
  return readers.toSorted((a, b) => subclassCount(b) - subclassCount(a)).slice(0, MAX_READERS);
}

/** The readers that the `attr_*` calls in a file define. */
export function attributeReadersIn(program: Program, file: SourceFile): Attribute[] {
  const readers: Attribute[] = [];
  for (let unit = 0; unit < file.unitCount; unit++) {
    const calls = unit === 0 || file.reshapes(unit) ? program.uses(file, unit).calls : [];
    for (const call of calls) if (call.name.startsWith("attr")) readers.push(...readersDefinedBy(program, call));
  }
  return readers;
}

/** The `attr_*` readers or writers of a variable, whoever owns them. */
export function attributesOf(program: Program, name: string, role: "reader" | "writer"): readonly Attribute[] {
  return program.memo(attributesNamed, role === "reader" ? name.slice(1) : `${name.slice(1)}=`);
}

function attributesNamed({ graph }: Program, name: string): Attribute[] {
  // A `def` may replace an attribute and still call it through an alias.
  return graph
    .methodsNamed(name)
    .flatMap((method) => [method, method.replaced])
    .filter((method) => method !== undefined && isAttribute(method));
}

export function selvesOfMethod({ owner }: Method): Selves {
  return { classes: [owner], exact: false };
}

function holdersWhileLoading({ graph }: Program, { name, node, unit }: VariableUse): Selves | undefined {
  const seen = graph.trace.accesses.get(name)?.filter(({ site }) => site.node === node) ?? [];
  // Any other method may run again later, for other objects.
  const neverRunsAgain = unit === 0 || seen.every(({ cause }) => cause?.kind === "hook");
  return neverRunsAgain ? selvesOf(seen.map(({ holder }) => holder)) : undefined;
}

/** Whose variable it is. For `host.instance_variable_set` in a hook, the loader knows what the code does not say. */
export function holdersOf(program: Program, use: VariableUse): Selves | undefined {
  return use.holders ?? program.memo(holdersWhileLoading, use);
}

/** Whether one object may be among both. */
export function overlap(a: Selves, b: Selves): boolean {
  const within = (inner: Selves, outer: Selves): boolean =>
    (inner.exact ? inner.classes : [...inner.classes, ...concreteClasses(inner)]).some((each) =>
      outer.classes.some((other) => each === other || (!outer.exact && hasAncestor(each, other))),
    );
  return within(a, b) || within(b, a);
}

/** Whether a module may serve objects that the graph does not show. */
export function hasOpenHosts(program: Program, module: Namespace): boolean {
  return module.kind === "module" && (hostsOf(module).length === 0 || hasUnseenHosts(program, module));
}
