import { ancestorsOf, chainGapsOf, hasAncestor } from "../../graph/ancestors";
import type { Scope } from "../../graph/context";
import { attachedNamespace, classOf, type Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { mayBeCalled } from "../calls/callers";
import { concreteClasses, type Selves } from "../code/selves";
import type { VariableUse } from "../code/uses";
import type { Program } from "../program";
import { assignmentsOf, isPlainlySetFor } from "./assignments";
import { callsReaching } from "./calls-reaching";
import { level, ultimateSubject } from "./families";
import { mayBeSetUnseen } from "./hidden-writes";
import { type Attribute, attributesOf, hasOpenHosts, holdersOf, overlap, selvesOfMethod } from "./instance-variables";
import { expectsNil } from "./surroundings";

/** A write that sets an `@x` of `holder`, where `reader` was meant. Each has one class. */
export interface MisplacedWrite {
  readonly write: Site;
  readonly holder: Selves;
  readonly reader: Selves;
}

/** Code that sets the variable of some objects. Undefined `selves` may be any. */
interface Write {
  readonly site: Site;
  readonly selves: Selves | undefined;
  readonly writer?: Attribute;
}

function writesOf(program: Program, name: string, wanted: (holders: Selves) => boolean = () => true): Write[] {
  const variables = assignmentsOf(program, name, wanted).map((use) => ({ site: use, selves: holdersOf(program, use) }));
  const attributes = attributesOf(program, name, "writer").flatMap((writer) =>
    writer.site ? { site: writer.site, selves: selvesOfMethod(writer), writer } : [],
  );
  const computed = (program.graph.trace.accesses.get(name) ?? []).filter(
    ({ kind, site }) => kind === "write" && site.node.kind === "call" && site.node.args[0]?.kind.endsWith("template"),
  );
  return [
    ...variables,
    ...attributes,
    ...computed.map(({ site, holder }) => ({ site, selves: { classes: [holder.singleton], exact: true } })),
  ];
}

/** Whether nothing reads the variable on the objects for which a write sets it. */
function isInVain(program: Program, name: string, selves: Selves): boolean {
  const reads = program
    .variablesNamed(name)
    .filter(({ access }) => access !== "write")
    .map((use) => holdersOf(program, use));
  return [...reads, ...attributesOf(program, name, "reader").map(selvesOfMethod)].every(
    (readers) => !readers || !overlap(readers, selves),
  );
}

/** Whether two objects are so close that one is easily taken for the other. */
function areKin(a: Namespace, b: Namespace): boolean {
  const [first, second] = [ultimateSubject(a), ultimateSubject(b)];
  if (first.origin === "core" || second.origin === "core") return false;
  const isItsMixin = (host: Namespace, lookup: Namespace, module: Namespace): boolean =>
    module.kind === "module" && level(lookup) > 0 && (hasAncestor(host, module) || hasAncestor(host.singleton, module));
  if (first === second) return level(a) !== level(b);
  return (
    isItsMixin(first, b, second) ||
    isItsMixin(second, a, first) ||
    (level(a) !== level(b) && (hasAncestor(first, second) || hasAncestor(second, first)))
  );
}

function lookupsOf(selves: Selves): Namespace[] {
  return [...concreteClasses(selves), ...selves.classes.filter(({ kind }) => kind === "module")];
}

/** Whether an object is `self` in one of the bodies around some code, or at the top level. */
function encloses(program: Program, scope: Scope | undefined, lookup: Namespace): boolean {
  return (
    scope !== undefined &&
    ((scope.outer ? scope.namespace.singleton : classOf(program.graph.main)) === lookup ||
      encloses(program, scope.outer, lookup))
  );
}

/** A hook that ran for a module, and not for the final class, is for `hook-on-intermediate-module`. */
function isSetAsHost({ graph }: Program, name: string, write: Site, holder: Namespace): boolean {
  const module = attachedNamespace(holder);
  return (
    module?.kind === "module" &&
    (graph.trace.accesses.get(name) ?? []).some(
      ({ site, holder: host, cause }) =>
        site.node === write.node &&
        host === module &&
        (cause?.kind === "concern" || (cause?.kind === "hook" && cause.receiver !== module)),
    )
  );
}

/** A writer may be called by a name that is computed, or by a library that we did not read. */
function isIdle(program: Program, writer: Attribute): boolean {
  const chain = ancestorsOf(ultimateSubject(writer.owner));
  const sends = chain.some(({ declarations }) =>
    declarations.some(({ file }) => file.outline.strings.some((text) => /^(public_)?send$/.test(text))),
  );
  return !sends && chainGapsOf(writer.owner).length === 0 && !mayBeCalled(program, writer);
}

/** The write that was meant for the objects that read, if nothing sets the variable for them. */
export function misplacedWrite(
  program: Program,
  name: string,
  readers: Selves,
  site: Site,
  use: VariableUse | undefined,
): MisplacedWrite | undefined {
  if (isPlainlySetFor(program, name, readers, site.file)) return undefined;
  const lookups = lookupsOf(readers);
  const isKin = (selves: Selves): boolean =>
    lookupsOf(selves).some((each) => lookups.some((lookup) => areKin(lookup, each)));
  if (
    !writesOf(program, name, isKin).some(
      ({ site: write, selves }) => selves && ((selves.exact && write.file === site.file) || isKin(selves)),
    )
  )
    return undefined;
  const writes = program.memo(writesOf, name).filter((write) => program.graph.loadTogether(write.site.file, site.file));
  const reaching = writes.filter(({ selves }) => !selves || overlap(selves, readers));
  if (reaching.some(({ writer }) => !writer)) return undefined;
  for (const { site: write, selves, writer } of writes) {
    if (!selves || reaching.some((each) => each.site === write)) continue;
    const isAround = (holder: Namespace): boolean =>
      selves.exact && write.file === site.file && encloses(program, use?.region.scopes[0], holder);
    const holder =
      lookupsOf(selves).find((each) => lookups.some((lookup) => areKin(lookup, each))) ?? selves.classes.find(isAround);
    if (!holder || isSetAsHost(program, name, write, holder) || (writer && callsReaching(program, writer).length === 0))
      continue;
    const kin = lookups.find((lookup) => areKin(lookup, holder));
    const reader = kin ?? lookups[0] ?? holder;
    const subject = ultimateSubject(reader);
    const open = readers.classes.some((each) => hasOpenHosts(program, each));
    const unseen = open || lookups.some((lookup) => chainGapsOf(lookup).length > 0);
    // A variable that serves its own object is meant for this one too only if this code plainly cannot do without it.
    if (
      !isInVain(program, name, selves) &&
      (unseen ||
        !kin ||
        !use ||
        (reaching.length > 0 && !concreteClasses(readers).every((each) => level(each) === 0)) ||
        expectsNil(program, use))
    )
      continue;
    const strangers = writes.some(
      (other) =>
        other.selves !== selves &&
        other.selves?.classes.some((each) =>
          open
            ? !lookups.some((lookup) => areKin(lookup, each))
            : hasOpenHosts(program, each) && each.parent !== subject,
        ),
    );
    if (
      strangers ||
      !reaching.every((each) => each.writer && isIdle(program, each.writer)) ||
      lookups.some((lookup) => mayBeSetUnseen(program, ultimateSubject(lookup), name))
    )
      return undefined;
    return {
      write,
      holder: { classes: [holder], exact: selves.exact },
      reader: { classes: [reader], exact: readers.exact },
    };
  }
  return undefined;
}
