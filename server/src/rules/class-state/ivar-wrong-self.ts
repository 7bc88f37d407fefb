import type { Report } from "../../evidence/finding";
import { definitionOf, nameOf } from "../../evidence/locations";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { isPlainlySetFor } from "../../semantics/state/assignments";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { level, ultimateSubject } from "../../semantics/state/families";
import {
  type Attribute,
  attributeReadersIn,
  holdersOf,
  instanceVariableReadsIn,
  selvesOfMethod,
} from "../../semantics/state/instance-variables";
import { misplacedWrite, type MisplacedWrite } from "../../semantics/state/misplaced-writes";
import { isDiscarded } from "../../semantics/state/surroundings";
import type { Rule } from "../rule";
import { atSite } from "../state-wording";
import { code, named } from "../wording";

function describe(program: Program, { classes: [lookup = program.graph.object], exact }: Selves): string {
  const subject = ultimateSubject(lookup);
  if (level(lookup) === 0)
    return subject === program.graph.object && exact
      ? "the top-level object `main`"
      : subject.kind === "module"
        ? `whatever mixes in ${named(subject)}`
        : `an instance of ${named(subject)}`;
  return level(lookup) === 1
    ? `the ${subject.kind} ${named(subject)} itself`
    : `the singleton class of ${named(subject)}`;
}

function mixUp(program: Program, { reader, holder }: MisplacedWrite): string {
  return `on ${describe(program, reader)}, but set only on ${describe(program, holder)}. Each object has its own \`@\` variables.`;
}

function variableReport(program: Program, use: VariableUse): Report | undefined {
  const readers = holdersOf(program, use);
  const found = readers && misplacedWrite(program, use.name, readers, use, use);
  // A lone `@x` in a class body only tells the reader that there is such a variable.
  if (!found || isDiscarded(program, use)) return undefined;
  return {
    claim: "mistake",
    at: nameOf(use),
    message: `${code(use.name)} is nil here: it is read ${mixUp(program, found)}`,
    related: [atSite(found.write, `This sets ${code(use.name)} of ${describe(program, found.holder)}`)],
  };
}

function readerReport(program: Program, reader: Attribute): Report | undefined {
  const { variable } = reader.body;
  // Without a write on a class there is nothing to mix up, and most attributes are for plain objects.
  if (!reader.site || (reader.owner.kind !== "singleton" && !program.graph.trace.accesses.has(variable)))
    return undefined;
  const found = misplacedWrite(program, variable, selvesOfMethod(reader), reader.site, undefined);
  const call =
    found && callsReaching(program, reader).find(({ receivers }) => receivers && concreteClasses(receivers).length > 0);
  const at = definitionOf(reader);
  if (!found || !call || !at) return undefined;
  return {
    claim: "mistake",
    at,
    message: `${code(reader.name)} returns nil: it reads ${code(variable)} ${mixUp(program, found)}`,
    related: [
      atSite(found.write, `This sets ${code(variable)} of ${describe(program, found.holder)}`),
      atSite(call, "This gets nil"),
    ],
  };
}

export const ivarWrongSelf: Rule = {
  id: "ivar-wrong-self",
  explanation: {
    summary: "An `@x` is set on one object and read on another",
    reports:
      "An `@x` that nothing sets on the object that reads it, while a closely related object does get one: the class and its instances, the class and its singleton class, " +
      "or a mixin and its host. The read may be an `attr_reader` that the code calls.",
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
      "A variable that is also set where it is read, or may be: by `||=`, a writer, reflection, an evaluated string, or a block whose `self` is unknown. " +
      "Also a lone `@x` whose value nothing takes.",
  },

  check(file, program) {
    const reads = instanceVariableReadsIn(
      program,
      file,
      (name, selves) => !isPlainlySetFor(program, name, selves, file),
    );
    const reports = [
      ...reads.flatMap((use) => variableReport(program, use) ?? []),
      ...attributeReadersIn(program, file).flatMap((reader) => readerReport(program, reader) ?? []),
    ];
    // One misplaced write gives one finding.
    return reports.filter(
      (report, index) =>
        reports.findIndex(
          ({ related: [write] }) =>
            write?.at.file === report.related[0]?.at.file && write?.at.start === report.related[0]?.at.start,
        ) === index,
    );
  },
};
