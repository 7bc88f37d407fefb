import type { Evidence, Fix, Report } from "../../evidence/finding";
import { definitionOf, nameOf } from "../../evidence/locations";
import type { MixUp } from "../../fixes/state/mix-up";
import { rightSelfFixes } from "../../fixes/state/right-self";
import { imaginedLandingsOf } from "../../semantics/chains/imagined-hosts";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { isPlainlySetFor } from "../../semantics/state/assignments";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { isKnownModule, level, ultimateSubject } from "../../semantics/state/families";
import {
  type Attribute,
  attributeReadersIn,
  holdersOf,
  instanceVariableReadsIn,
  selvesOfMethod,
} from "../../semantics/state/instance-variables";
import { isDiscarded } from "../../semantics/state/surroundings";
import type { Rule } from "../rule";
import { atSite, onePerPlace } from "../state-wording";
import { code, named } from "../wording";
import { misplacedWrite, type MisplacedWrite } from "./misplaced-writes";

function describe(program: Program, { classes: [lookup = program.graph.object], exact }: Selves): string {
  const subject = ultimateSubject(lookup);
  const kind = isKnownModule(subject) ? "module" : "class";
  if (level(lookup) > 1) return `the singleton class of ${named(subject)}`;
  if (level(lookup) === 1) return `the ${kind} ${named(subject)} itself`;
  if (subject === program.graph.object && exact) return "the top-level object `main`";
  if (kind === "class") return `an instance of ${named(subject)}`;
  const [landing] = imaginedLandingsOf(program, subject);
  if (!landing?.side) return `whatever mixes in ${named(subject)}`;
  return `${landing.side === "class" ? "a class" : "an instance of a class"} that mixes in ${named(landing.mixin)}`;
}

function mixUp(program: Program, { reader, holder }: MisplacedWrite): string {
  return `on ${describe(program, reader)}, but set only on ${describe(program, holder)}. Each object has its own \`@\` variables.`;
}

function atWrite(program: Program, name: string, { write, holder }: MisplacedWrite): Evidence {
  return atSite(write, `This sets ${code(name)} of ${describe(program, holder)}`);
}

function fixesFor(program: Program, found: MisplacedWrite, read: Omit<MixUp, "write" | "holder">): Fix[] {
  return found.holder.classes.flatMap((holder) => rightSelfFixes(program, { ...read, write: found.write, holder }));
}

function variableReport(program: Program, use: VariableUse): Report | undefined {
  const { name } = use;
  const readers = holdersOf(program, use);
  const found = readers && misplacedWrite(program, { name, readers, site: use, use });
  // A lone `@x` in a class body only tells the reader that there is such a variable.
  if (!found || isDiscarded(program, use)) return undefined;
  return {
    claim: "mistake",
    at: nameOf(use),
    message: `${code(name)} is nil here: it is read ${mixUp(program, found)}`,
    related: [atWrite(program, name, found)],
    fixes: () => fixesFor(program, found, { name, readers }),
    doubts: found.doubts,
  };
}

function readerReport(program: Program, reader: Attribute): Report | undefined {
  const {
    site,
    owner,
    body: { variable: name },
  } = reader;
  // Without a write on a class there is nothing to mix up, and most attributes are for plain objects.
  if (!site || (owner.kind !== "singleton" && !program.graph.trace.accesses.has(name))) return undefined;
  const found = misplacedWrite(program, { name, readers: selvesOfMethod(reader), site, use: undefined });
  const call =
    found && callsReaching(program, reader).find(({ receivers }) => receivers && concreteClasses(receivers).length > 0);
  const at = definitionOf(reader);
  if (!found || !call || !at) return undefined;
  return {
    claim: "mistake",
    at,
    message: `${code(reader.name)} returns nil: it reads ${code(name)} ${mixUp(program, found)}`,
    related: [atWrite(program, name, found), atSite(call, "This gets nil")],
    fixes: () => fixesFor(program, found, { name, readers: selvesOfMethod(reader), attribute: reader }),
    doubts: found.doubts,
  };
}

export const ivarWrongSelf: Rule = {
  id: "ivar-wrong-self",
  explanation: {
    summary: "An `@x` is set on one object and read on another",
    reports:
      "An `@x` that nothing sets on the object that reads it, while a closely related object does get one: the class and its instances, the class and its singleton class, " +
      "or a mixin and its host. A library's mixin and its `ClassMethods` count without a host in view. The read may be an `attr_reader` that the code calls.",
    why:
      "An `@x` belongs to whatever `self` is at that point. In a class body and in `def self.x` that is the class; in the body of `class << self`, its singleton class; " +
      "in the body of `module ClassMethods` and in `self.included`, the module; and in an instance method, the instance. An `@x` that was never set is nil, and Ruby 3 does not warn; Ruby 2.x did under `-w`.",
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
    leavesAlone:
      "A variable that is also set where it is read, by `||=` too, and a lone `@x` whose value nothing takes. " +
      "It is withheld where a writer, reflection, an evaluated string or a block whose `self` is unknown may set it.",
    fix:
      "Sets the variable on the object that reads it: outside `class << self`, on a hook's host, or with `||=` where it is read. " +
      "Or leaves it where it is set, and reads it from there through an accessor: `self.class.hours`. All are unsafe, as code may rely on the nil.",
  },

  check(file, program) {
    const isUnset = (name: string, selves: Selves): boolean => !isPlainlySetFor(program, name, selves, file);
    const reports = [
      ...instanceVariableReadsIn(program, file, isUnset).flatMap((use) => variableReport(program, use) ?? []),
      ...attributeReadersIn(program, file).flatMap((reader) => readerReport(program, reader) ?? []),
    ];
    // One misplaced write gives one finding.
    return onePerPlace(reports, ({ related: [write], at }) => write?.at ?? at);
  },
};
