import { blockDoubts } from "../../evidence/blocks";
import type { Doubt } from "../../evidence/doubts";
import type { Report } from "../../evidence/finding";
import { firstLineOf } from "../../evidence/locations";
import { writerFixes } from "../../fixes/sides/call-writer";
import { findMethod } from "../../graph/method-lookup";
import { failsOnNil, firstCallOn, type Local, localsOf, type LocalWrite } from "../../semantics/code/locals";
import { codeContains } from "../../semantics/code/method-code";
import type { Selves } from "../../semantics/code/selves";
import { type Region, regionAt } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { parentOf, type Place } from "../../semantics/state/surroundings";
import type { Node } from "../../syntax/nodes";
import { Role, rolesOf } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import type { Rule } from "../rule";
import { code } from "../wording";
import { mayBeWriter, mayHaveWriter, type Writer, writerIn } from "./writers";

type WriterFor = (write: LocalWrite) => Writer | undefined;

function within(inner: Node, outer: Node): boolean {
  return inner.start >= outer.start && inner.end <= outer.end;
}

/** Whether nothing reads what is assigned. `name = name.strip` reads the local only to assign it again. */
function isDead({ reads, writes, declaration }: Local): boolean {
  // `rescue => error` and `for item in` assign without an `=`.
  if (!writes.every(({ statement, assignment: { value } }) => statement && value.end > value.start)) return false;
  if (writes.length > 1) {
    return (
      reads.length === 0 && (declaration.kind === "parameter" || writes.every(({ assignment }) => !assignment.operator))
    );
  }
  const [write] = writes;
  // In `name = default if name.blank?`, the test sees the new local, which is nil.
  const isGuard = (test: Node): boolean =>
    declaration.kind === "local" && test.start > (write?.target.start ?? Infinity);
  const test = write?.statement?.kind === "if" && isGuard(write.statement.test) ? write.statement.test : undefined;
  const own = [write?.assignment.value, test].filter((node) => node !== undefined);
  // A bare `super` passes a parameter on.
  return reads.every((read) => read.kind === "local" && own.some((node) => within(read, node)));
}

/** In `inject { |total, item| total += item }`, the assignment is the block's value. A parameter of `define_method` is a method's. */
function isBlockParameter(program: Program, place: Place): boolean {
  const block = place.node.kind === "parameter" ? parentOf(program, place, place.node) : undefined;
  return block !== undefined && block !== place.file.unit(place.unit) && !program.graph.trace.definitions.has(block);
}

/** A method may end in `total = ...` only to name its result, which the caller then stores: `self.total = compute_total`. */
function namesResult(
  program: Program,
  file: SourceFile,
  unit: number,
  { target: { name }, assignment }: LocalWrite,
): boolean {
  const def = file.defOf(unit);
  return (
    def !== undefined &&
    file.unit(unit).body.at(-1) === assignment &&
    program.calls(def.name).some((call) => {
      const parent = parentOf(program, call, call.node);
      return parent?.kind === "call"
        ? parent.name === `${name}=` && parent.args[0] === call.node
        : parent?.kind === "assign" && parent.target.kind === "ivar" && parent.target.name === `@${name}`;
    })
  );
}

/** The writer has nothing to do in `name = self.name`, nor in `body = dispatch` where `dispatch` sets `@body` itself. */
function isStoredAlready(selves: Selves | undefined, { target: { name }, assignment: { value } }: LocalWrite): boolean {
  const stores = (node: Node): boolean =>
    node.kind === "assign" && node.operator === "" && node.target.kind === "ivar" && node.target.name === `@${name}`;
  if (value.kind !== "call" || (value.receiver && value.receiver.kind !== "self")) return false;
  return (
    (value.name === name && value.args.length === 0) ||
    selves?.classes.some((each) => {
      const method = findMethod(each, value.name);
      return method !== undefined && codeContains(method, stores);
    }) === true
  );
}

/** In `status, headers, body = call`, a name may only hold a place. */
function isPlaceholder({ assignment }: LocalWrite, locals: readonly Local[], writerFor: WriterFor): boolean {
  if (assignment.target.kind !== "targets") return false;
  const isOrdinary = (other: Local, write: LocalWrite): boolean => !isDead(other) || !writerFor(write);
  return locals.some((other) => other.writes.some((each) => each.assignment === assignment && isOrdinary(other, each)));
}

/** In a controller, `response = fetch` is an unused local that shares a name with one of the framework's many writers. */
function namesakeDoubts({ at, label }: Writer, write: LocalWrite, region: Region): Doubt[] {
  if (at?.file.role === "project" || write.assignment.value.kind !== "call" || region.methods.length === 0) return [];
  const sentence = `${code(label)} is not the project's, and the local may only name an unused result`;
  return [{ kind: "namesake", site: undefined, sentence }];
}

function effectOf({ declaration, name }: Local, write: LocalWrite, raising: boolean): string {
  if (declaration.kind === "parameter")
    return `This assigns the parameter ${code(name)}, which nothing reads afterwards`;
  if (!raising) return `This makes a new local variable ${code(name)}, which nothing reads`;
  return `This makes a new local variable ${code(name)}, which is nil, so ${code(firstCallOn(write) ?? "")} raises NoMethodError`;
}

function* reportsIn(program: Program, file: SourceFile, unit: number): Iterable<Report> {
  const uses = program.uses(file, unit);
  const { locals } = program.memo(localsOf, file.unit(unit));
  const writerFor: WriterFor = ({ target }) => writerIn(program, file, regionAt(uses, target.start), target.name);
  for (const local of locals) {
    const { name, writes } = local;
    const raising = failsOnNil(program, local);
    if (!raising && !isDead(local)) continue;
    if (isBlockParameter(program, { file, unit, node: local.declaration })) continue;
    for (const write of writes) {
      const [writer, region] = [writerFor(write), regionAt(uses, write.target.start)];
      if (!writer || !region || isPlaceholder(write, locals, writerFor)) continue;
      if (!raising && (namesResult(program, file, unit, write) || isStoredAlready(region.selves, write))) continue;
      const { at, label, outside } = writer;
      const remedy = `${code(`self.${name} ${write.assignment.operator}=`)}${outside ? " outside `class << self`" : ""}`;
      yield {
        claim: raising ? "raises" : "mistake",
        at: firstLineOf({ file, node: write.target }),
        message: `${effectOf(local, write, raising)}. To call ${code(label)}, write ${remedy}.`,
        related: [
          at
            ? { at, message: `${code(`${name}=`)} is defined here` }
            : { at: firstLineOf({ file, node: write.assignment.value }), message: "This value is lost" },
        ],
        doubts: raising ? [] : [...namesakeDoubts(writer, write, region), ...blockDoubts(file, region)],
        fixes: () => writerFixes(program, { file, write, writes, outside, raising }),
      };
    }
  }
}

export const localShadowsWriter: Rule = {
  id: "local-shadows-writer",
  explanation: {
    summary: "`name = value` makes a local variable where the writer `self.name =` was meant",
    reports:
      "An assignment to a local variable that is never read, where `self` has a writer of that name. As an error, `name += value` on a " +
      "local that nothing else assigns, which starts as nil.",
    why:
      "Ruby decides while parsing that `name = value` assigns a local variable, without looking for a method. A writer is called only with a " +
      "receiver: `self.name = value`. In the body of `class << self`, `self` is the singleton class, so the call belongs outside that block.",
    example: `class Oolong
  class << self
    attr_accessor :steep_minutes
  end

  steep_minutes = 4
end

raise "not set" unless Oolong.steep_minutes == 4
`,
    useInstead: `class Oolong
  class << self
    attr_accessor :steep_minutes
  end

  self.steep_minutes = 4
end

raise "not set" unless Oolong.steep_minutes == 4
`,
    leavesAlone:
      "A local that is read, through `binding` or `eval` too, a block's parameter, the result of a method that sets the `@` variable itself, and an assignment that serves as an argument or a condition.",
    fix:
      "Writes `self.name = value`, outside `class << self` if need be, or `@name = value` in the accessor itself. It is unsafe, since the object then " +
      "changes where it did not before, unless the assignment raised and the reader has a value.",
  },

  *check(file, program) {
    const units = new Set<number>();
    const names = program.namesIn(file, rolesOf(Role.assignedLocal), (name) => mayBeWriter(program, file, name));
    for (const [name, mentions] of names) {
      for (const mention of mentions) if (mayHaveWriter(program, mention, name)) units.add(mention.unit);
    }
    for (const unit of [...units].sort((a, b) => a - b)) yield* reportsIn(program, file, unit);
  },
};
