import { mayBeCalled } from "../analysis/callers";
import type { Report } from "../analysis/finding";
import { definitionOf, nameOf } from "../analysis/locations";
import type { Program } from "../analysis/program";
import { concreteClasses, type Selves } from "../analysis/selves";
import { callsReaching } from "../analysis/state/actors";
import { assigns } from "../analysis/state/class-variables";
import { mayBeSetUnseen } from "../analysis/state/hidden-writes";
import { type Attribute, attributeReadersIn, attributesOf, hasOpenHosts, holdersOf, instanceVariablesIn, overlap, selvesOfMethod } from "../analysis/state/instance-variables";
import { ultimateSubject } from "../analysis/state/sharing";
import { expectsNil } from "../analysis/state/surroundings";
import type { VariableUse } from "../analysis/uses";
import { ancestorsOf, chainGapsOf, hasAncestor } from "../graph/ancestors";
import type { Scope } from "../graph/context";
import { attachedNamespace, classOf, type Namespace } from "../graph/namespace";
import { append } from "../graph/trace";
import type { Site } from "../syntax/source-file";
import type { Rule } from "./rule";
import { atSite } from "./state-wording";
import { code, named } from "./wording";

/** Code that sets or reads the variable of some objects. Undefined `selves` may be any. */
interface Side {
  readonly site: Site;
  readonly selves: Selves | undefined;
  readonly writer?: Attribute;
}

function writesOf(program: Program, name: string): Side[] {
  const variables = program.variablesNamed(name).filter(assigns).map((use) => ({ site: use, selves: holdersOf(program, use) }));
  const attributes = attributesOf(program, name, "writer").flatMap((writer) => (writer.site ? { site: writer.site, selves: selvesOfMethod(writer), writer } : []));
  const computed = (program.graph.trace.accesses.get(name) ?? []).filter(({ kind, site }) => kind === "write" && site.node.kind === "call" && site.node.args[0]?.kind.endsWith("template"));
  return [...variables, ...attributes, ...computed.map(({ site, holder }) => ({ site, selves: { classes: [holder.singleton], exact: true } }))];
}

/** Whether nothing reads the variable on the objects for which a write sets it. */
function isInVain(program: Program, name: string, selves: Selves): boolean {
  const reads = program.variablesNamed(name).filter(({ access }) => access !== "write").map((use) => holdersOf(program, use));
  return [...reads, ...attributesOf(program, name, "reader").map(selvesOfMethod)].every((readers) => !readers || !overlap(readers, selves));
}

/** 0 for instances, 1 for a class or module itself, 2 for its singleton class. */
function level(lookup: Namespace): number {
  const attached = attachedNamespace(lookup);
  return attached ? level(attached) + 1 : 0;
}

/** Whether two objects are so close that one is easily taken for the other. */
function areKin(a: Namespace, b: Namespace): boolean {
  const [first, second] = [ultimateSubject(a), ultimateSubject(b)];
  if (first.origin === "core" || second.origin === "core") return false;
  const isItsMixin = (host: Namespace, lookup: Namespace, module: Namespace): boolean =>
    module.kind === "module" && level(lookup) > 0 && (hasAncestor(host, module) || hasAncestor(host.singleton, module));
  if (first === second) return level(a) !== level(b);
  return isItsMixin(first, b, second) || isItsMixin(second, a, first) || (level(a) !== level(b) && (hasAncestor(first, second) || hasAncestor(second, first)));
}

function lookupsOf(selves: Selves): Namespace[] {
  return [...concreteClasses(selves), ...selves.classes.filter(({ kind }) => kind === "module")];
}

/** Whether an object is `self` in one of the bodies around some code, or at the top level. */
function encloses(program: Program, scope: Scope | undefined, lookup: Namespace): boolean {
  return scope !== undefined && ((scope.outer ? scope.namespace.singleton : classOf(program.graph.main)) === lookup || encloses(program, scope.outer, lookup));
}

/** A hook that ran for a module, and not for the final class, is for `hook-on-intermediate-module`. */
function isSetAsHost({ graph }: Program, name: string, write: Site, holder: Namespace): boolean {
  const module = attachedNamespace(holder);
  return module?.kind === "module" && (graph.trace.accesses.get(name) ?? []).some(({ site, holder: host, cause }) =>
    site.node === write.node && host === module && (cause?.kind === "concern" || (cause?.kind === "hook" && cause.receiver !== module)));
}

function describe(program: Program, lookup: Namespace, { exact }: Selves): string {
  const subject = ultimateSubject(lookup);
  if (level(lookup) === 0) return subject === program.graph.object && exact ? "the top-level object `main`" : subject.kind === "module" ? `whatever mixes in ${named(subject)}` : `an instance of ${named(subject)}`;
  return level(lookup) === 1 ? `the ${subject.kind} ${named(subject)} itself` : `the singleton class of ${named(subject)}`;
}

/** A writer may be called by a name that is computed, or by a library that we did not read. */
function isIdle(program: Program, writer: Attribute): boolean {
  const chain = ancestorsOf(ultimateSubject(writer.owner));
  const sends = chain.some(({ declarations }) => declarations.some(({ file }) => file.outline.strings.some((text) => /^(public_)?send$/.test(text))));
  return !sends && chainGapsOf(writer.owner).length === 0 && !mayBeCalled(program, writer);
}

/** The write that was meant for the objects that read, if nothing sets the variable for them. */
function misplacedWrite(program: Program, name: string, readers: Selves, site: Site, use: VariableUse | undefined): { message: string; write: Site; holder: string } | undefined {
  const writes = program.memo(writesOf, name).filter((write) => program.graph.loadTogether(write.site.file, site.file));
  const reaching = writes.filter(({ selves }) => !selves || overlap(selves, readers));
  if (reaching.some(({ writer }) => !writer)) return undefined;
  const lookups = lookupsOf(readers);
  for (const { site: write, selves, writer } of writes) {
    if (!selves || reaching.some((each) => each.site === write)) continue;
    const isAround = (holder: Namespace): boolean => selves.exact && write.file === site.file && encloses(program, use?.region.scopes[0], holder);
    const holder = lookupsOf(selves).find((each) => lookups.some((lookup) => areKin(lookup, each))) ?? selves.classes.find(isAround);
    if (!holder || isSetAsHost(program, name, write, holder) || (writer && callsReaching(program, writer).length === 0)) continue;
    const kin = lookups.find((lookup) => areKin(lookup, holder));
    const reader = kin ?? lookups[0] ?? holder;
    const subject = ultimateSubject(reader);
    const open = readers.classes.some((each) => hasOpenHosts(program, each));
    const unseen = open || lookups.some((lookup) => chainGapsOf(lookup).length > 0);
    // A variable that serves its own object is meant for this one too only if this code plainly cannot do without it.
    if (!isInVain(program, name, selves) && (unseen || !kin || !use || (reaching.length > 0 && !concreteClasses(readers).every((each) => level(each) === 0)) || expectsNil(program, use))) continue;
    const strangers = writes.some((other) => other.selves !== selves && other.selves?.classes.some((each) => (open ? !lookups.some((lookup) => areKin(lookup, each)) : hasOpenHosts(program, each) && each.parent !== subject)));
    if (strangers || !reaching.every((each) => each.writer && isIdle(program, each.writer)) || lookups.some((lookup) => mayBeSetUnseen(program, ultimateSubject(lookup), name))) return undefined;
    const owner = describe(program, holder, selves);
    return { write, holder: owner, message: `on ${describe(program, reader, readers)}, but set only on ${owner}. Each object has its own \`@\` variables.` };
  }
  return undefined;
}

function variableReport(program: Program, use: VariableUse): Report | undefined {
  const readers = holdersOf(program, use);
  const found = readers && misplacedWrite(program, use.name, readers, use, use);
  return found && { severity: "warning", at: nameOf(use), message: `${code(use.name)} is nil here: it is read ${found.message}`, related: [atSite(found.write, `This sets ${code(use.name)} of ${found.holder}`)] };
}

function readerReport(program: Program, reader: Attribute): Report | undefined {
  const { variable } = reader.body;
  // Without a write on a class there is nothing to mix up, and most attributes are for plain objects.
  if (!reader.site || (reader.owner.kind !== "singleton" && !program.graph.trace.accesses.has(variable))) return undefined;
  const found = misplacedWrite(program, variable, selvesOfMethod(reader), reader.site, undefined);
  const call = found && callsReaching(program, reader).find(({ receivers }) => receivers && concreteClasses(receivers).length > 0);
  const at = definitionOf(reader);
  if (!found || !call || !at) return undefined;
  return {
    severity: "warning",
    at,
    message: `${code(reader.name)} returns nil: it reads ${code(variable)} ${found.message}`,
    related: [atSite(found.write, `This sets ${code(variable)} of ${found.holder}`), atSite(call, "This gets nil")],
  };
}

export const ivarWrongSelf: Rule = {
  id: "ivar-wrong-self",
  explanation: {
    summary: "An `@x` is set on one object and read on another",
    reports: "An `@x` that nothing sets on the object that reads it, while a closely related object does get one: the class and its instances, the class and its singleton class, "
      + "or a mixin and its host. The read may be an `attr_reader` that the code calls.",
    why: "An `@x` belongs to whatever `self` is at that point. In a class body and in `def self.x` that is the class; in the body of `class << self`, its singleton class; "
      + "in the body of `module ClassMethods` and in `self.included`, the module; and in an instance method, the instance. An `@x` that was never set is nil, and Ruby 3 does not warn; Ruby 2.x did under `-w`.",
    example: `module Notes
  def self.included(_host)
    @notes = []
  end

  def note(text) = @notes << text
end

class Visit
  include Notes
end

Visit.new.note("late")
`,
    useInstead: `module Notes
  def note(text) = (@notes ||= []) << text
end

class Visit
  include Notes
end

Visit.new.note("late")
`,
    leavesAlone: "A variable that is also set where it is read, or may be: by `||=`, a writer, reflection, an evaluated string, or a block whose `self` is unknown.",
  },

  check(file, program) {
    const uses = instanceVariablesIn(program, file);
    const setHere = new Map<string, (Namespace | undefined)[]>();
    for (const use of uses) if (assigns(use)) append(setHere, use.name, use.holders?.classes[0]);
    const reads = uses.filter((use) => !assigns(use) && use.access !== "test" && !setHere.get(use.name)?.includes(use.holders?.classes[0]));
    const readers = attributeReadersIn(program, file).filter(({ body, owner }) => !setHere.get(body.variable)?.includes(owner));
    const reports = [...reads.flatMap((use) => variableReport(program, use) ?? []), ...readers.flatMap((reader) => readerReport(program, reader) ?? [])];
    // One misplaced write gives one finding.
    return reports.filter((report, index) => reports.findIndex(({ related: [write] }) => write?.at.file === report.related[0]?.at.file && write?.at.start === report.related[0]?.at.start) === index);
  },
};
