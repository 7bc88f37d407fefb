import type { Doubt } from "../../evidence/doubts";
import { ancestorsOf, chainGapsOf } from "../../graph/ancestors";
import type { Cause, Scope } from "../../graph/context";
import { attachedNamespace, classOf, type Namespace } from "../../graph/namespace";
import { mayBeCalled } from "../../semantics/calls/callers";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import { bearsOn } from "../../semantics/loading/reach";
import type { Program } from "../../semantics/program";
import { assignmentsOf, isPlainlySetFor } from "../../semantics/state/assignments";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { level, ultimateSubject } from "../../semantics/state/families";
import {
  type Attribute,
  attributesOf,
  hasOpenHosts,
  holdersOf,
  overlap,
  selvesOfMethod,
} from "../../semantics/state/instance-variables";
import { expectsNil } from "../../semantics/state/nil-checks";
import type { Site } from "../../syntax/source-file";
import { hiddenWriteDoubts, unknownObjectDoubt } from "../state-doubts";
import { code } from "../wording";
import { easilyConfused, lookupsOf } from "./confused-objects";

/** A write that sets an `@x` of `holder`, where `reader` was meant. Each of the two has one class. */
export interface MisplacedWrite {
  readonly write: Site;
  readonly holder: Selves;
  readonly reader: Selves;
  readonly doubts: readonly Doubt[];
}

/** A read of an `@x`: the variable itself, or an `attr_reader`, which has no `use`. */
export interface Read {
  readonly name: string;
  readonly readers: Selves;
  readonly site: Site;
  readonly use: VariableUse | undefined;
}

/** Code that sets the variable of some objects. Undefined `selves` may be any. */
interface Write {
  readonly site: Site;
  readonly selves: Selves | undefined;
  readonly writer?: Attribute;
}

/** Writes whose objects are not `wanted` may be left out. */
function writesOf(program: Program, name: string, wanted: (holders: Selves) => boolean = () => true): Write[] {
  const variables = assignmentsOf(program, name, wanted).map((use) => ({ site: use, selves: holdersOf(program, use) }));
  const attributes = attributesOf(program, name, "writer").flatMap((writer) =>
    writer.site ? { site: writer.site, selves: selvesOfMethod(writer), writer } : [],
  );
  const computed = (program.graph.trace.accesses.get(name) ?? [])
    .filter(
      ({ kind, site: { node } }) => kind === "write" && node.kind === "call" && node.args[0]?.kind.endsWith("template"),
    )
    .map(({ site, holder }) => ({ site, selves: { classes: [holder.singleton], exact: true } }));
  return [...variables, ...attributes, ...computed];
}

/** Whether something reads the variable on the objects for which a write sets it. */
function isReadThere(program: Program, name: string, selves: Selves): boolean {
  const reads = program.variablesNamed(name).filter(({ access }) => access !== "write");
  const readers = [
    ...reads.map((use) => holdersOf(program, use)),
    ...attributesOf(program, name, "reader").map(selvesOfMethod),
  ];
  return readers.some((each) => each && overlap(each, selves));
}

/** Whether an object is `self` in one of the bodies around some code, or at the top level. */
function encloses(program: Program, scope: Scope | undefined, lookup: Namespace): boolean {
  if (!scope) return false;
  const self = scope.outer ? scope.namespace.singleton : classOf(program.graph.main);
  return self === lookup || encloses(program, scope.outer, lookup);
}

/** A hook that ran for a module, and not for the final class, is for `hook-on-intermediate-module`. */
function isSetAsHost({ graph }: Program, name: string, write: Site, holder: Namespace): boolean {
  const module = attachedNamespace(holder);
  const isOthersHook = (cause: Cause | undefined): boolean =>
    cause?.kind === "concern" || (cause?.kind === "hook" && cause.receiver !== module);
  const accesses = module?.kind === "module" ? (graph.trace.accesses.get(name) ?? []) : [];
  return accesses.some((each) => each.site.node === write.node && each.holder === module && isOthersHook(each.cause));
}

/** The object of a write that the author may have taken for the reading one, with the reader that it is close to. */
function mistakenObject(
  program: Program,
  read: Read,
  { site, selves }: Write,
): { holder: Namespace; reader?: Namespace } | undefined {
  if (!selves) return undefined;
  const pair = easilyConfused(program, read.readers, selves);
  if (pair || !selves.exact || site.file !== read.site.file) return pair;
  const holder = selves.classes.find((each) => encloses(program, read.use?.region.scopes[0], each));
  return holder && { holder };
}

/** A writer may be called by a name that is computed, or by a library that we did not read. */
function writerDoubts(program: Program, writer: Attribute): Doubt[] {
  const files = ancestorsOf(ultimateSubject(writer.owner)).flatMap(({ declarations }) =>
    declarations.map(({ file }) => file),
  );
  const sends = files.some(({ outline }) => outline.strings.some((text) => /^(public_)?send$/.test(text)));
  if (!sends && chainGapsOf(writer.owner).length === 0 && !mayBeCalled(program, writer)) return [];
  return [{ kind: "run-time-code", site: writer.site, sentence: `${code(writer.name)} may be called to set it` }];
}

/** Where the hosts of a module are out of view, any other class that sets the variable may be one of them. */
function unseenHostDoubts(program: Program, read: Read, misplaced: Write, writes: readonly Write[]): Doubt[] {
  const isOpen = (each: Namespace): boolean => hasOpenHosts(program, each);
  const isInReader = ({ parent }: Namespace): boolean =>
    read.readers.classes.some((each) => parent === ultimateSubject(each));
  const mayBeReader = (selves: Selves): boolean =>
    read.readers.classes.some(isOpen)
      ? !easilyConfused(program, read.readers, selves)
      : selves.classes.some((each) => isOpen(each) && !isInReader(each));
  return writes
    .filter(
      ({ selves }) => selves && selves !== misplaced.selves && !overlap(selves, read.readers) && mayBeReader(selves),
    )
    .map(({ site }) => ({
      kind: "descendant-has-it",
      site,
      sentence: "a mixin or host that may be this object's sets it",
    }));
}

/** A variable that serves its own object does not show that nothing else sets one for the reader. */
function namesakeDoubts(program: Program, { name, readers }: Read, { site }: Write): Doubt[] {
  const isPartlyUnknown = (each: Namespace): boolean => hasOpenHosts(program, each) || chainGapsOf(each).length > 0;
  if (!lookupsOf(readers).some(isPartlyUnknown)) return [];
  return [
    { kind: "namesake", site, sentence: `that ${code(name)} has readers of its own, and unread code may set this one` },
  ];
}

function doubtsAbout(program: Program, read: Read, misplaced: Write, writes: readonly Write[]): Doubt[] {
  const { name, readers } = read;
  return [
    ...writes.filter(({ selves }) => !selves).map(({ site }) => unknownObjectDoubt(site, name)),
    ...writes.flatMap(({ selves, writer }) =>
      writer && selves && overlap(selves, readers) ? writerDoubts(program, writer) : [],
    ),
    ...unseenHostDoubts(program, read, misplaced, writes),
    ...lookupsOf(readers).flatMap((lookup) => hiddenWriteDoubts(program, lookup, name)),
  ];
}

/** The write that was meant for the objects that read, if nothing sets the variable for them. */
export function misplacedWrite(program: Program, read: Read): MisplacedWrite | undefined {
  const { name, readers, site, use } = read;
  if (isPlainlySetFor(program, name, readers, site.file)) return undefined;
  // Most variables have no write close by, which their names show without resolving any method.
  const close = writesOf(program, name, (selves) => easilyConfused(program, readers, selves) !== undefined);
  if (!close.some((write) => mistakenObject(program, read, write))) return undefined;
  const writes = program
    .memo(writesOf, name)
    .filter(({ selves, site: { file } }) =>
      selves ? program.graph.loadTogether(file, site.file) : bearsOn(program, file, site.file),
    );
  const forReaders = writes.filter(({ selves }) => selves && overlap(selves, readers));
  if (forReaders.some(({ writer }) => !writer)) return undefined;
  const hasOwnWriter = forReaders.length > 0 && concreteClasses(readers).some((each) => level(each) > 0);
  for (const write of writes.filter((each) => !forReaders.includes(each))) {
    const { holder, reader } = mistakenObject(program, read, write) ?? {};
    if (!holder || !write.selves || isSetAsHost(program, name, write.site, holder)) continue;
    if (write.writer && callsReaching(program, write.writer).length === 0) continue;
    // A variable that serves its own object is meant for this one too only if this code cannot do without it.
    const servesItsObject = isReadThere(program, name, write.selves);
    if (servesItsObject && (!reader || !use || hasOwnWriter || expectsNil(program, use))) continue;
    return {
      write: write.site,
      holder: { classes: [holder], exact: write.selves.exact },
      reader: { classes: [reader ?? lookupsOf(readers)[0] ?? holder], exact: readers.exact },
      doubts: [
        ...doubtsAbout(program, read, write, writes),
        ...(servesItsObject ? namesakeDoubts(program, read, write) : []),
      ],
    };
  }
  return undefined;
}
