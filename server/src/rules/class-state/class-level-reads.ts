import type { Location } from "../../evidence/finding";
import { definitionOf, nameOf } from "../../evidence/locations";
import type { Method } from "../../graph/method";
import { attachedNamespace } from "../../graph/namespace";
import { mixinGivingMacros } from "../../semantics/chains/imagined-hosts";
import { isClassSide } from "../../semantics/chains/sides";
import { testsSelf } from "../../semantics/code/guards";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { CallUse, VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { callsReaching } from "../../semantics/state/calls-reaching";
import { attributeReadersIn, instanceVariableReadsIn, selvesOfMethod } from "../../semantics/state/instance-variables";
import { expectsEmpty, expectsNil, fallsBackToEmpty } from "../../semantics/state/nil-checks";
import { isNamedCall, type Run, runsOf, runsOfCall, runsWhileLoading } from "../../semantics/state/runs";
import type { Place } from "../../semantics/state/surroundings";
import type { Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";

/** Code that reads a class-level `@x`, and is not ready for a subclass to lack it. */
export interface ClassLevelRead {
  readonly name: string;
  readonly at: Location;
  readonly readers: Selves;
  /** The methods that it stands in, or the `attr_reader` that it is. */
  readonly methods: readonly Method[];
  /** Undefined for an `attr_reader`. */
  readonly use: VariableUse | undefined;
}

const WALKS_HIERARCHY = /^(superclass|ancestors|base_class|equal\?|instance_variable_defined\?)$/;

/** Whether a method minds which class of a family it runs for: it asks about `self`, or goes up to the superclass. */
export function mindsHierarchy({ file, unit }: Place): boolean {
  const minds = (node: Node): boolean =>
    (node.kind === "call" && WALKS_HIERARCHY.test(node.name)) || (node.kind === "if" && testsSelf(node.test));
  return unit > 0 && contains(file.unit(unit), minds);
}

/** Whether one of the objects may be a class with a superclass that our code sets up, in view or imagined. */
function mayBeSubclass(program: Program, selves: Selves): boolean {
  if (selves.classes.some((each) => each.kind === "module" && mixinGivingMacros(program, each))) return true;
  return concreteClasses(selves).some((each) => {
    const subject = attachedNamespace(each);
    if (subject?.superclass?.origin === "source") return true;
    return subject !== undefined && subject.origin !== "core" && !selves.exact && subject.subclasses.length > 0;
  });
}

/** The reads in a file that a subclass may make. */
export function classLevelReadsIn(program: Program, file: SourceFile): ClassLevelRead[] {
  const variables = instanceVariableReadsIn(program, file, (_, selves) => mayBeSubclass(program, selves)).flatMap(
    (use) => {
      const { name, holders, region } = use;
      if (!holders || !mayBeSubclass(program, holders) || mindsHierarchy(use)) return [];
      if (expectsNil(program, use) && !fallsBackToEmpty(use)) return [];
      return { name, at: nameOf(use), readers: holders, methods: region.methods, use };
    },
  );
  const attributes = attributeReadersIn(program, file).flatMap((reader) => {
    const [at, readers] = [definitionOf(reader), selvesOfMethod(reader)];
    if (!at || !mayBeSubclass(program, readers)) return [];
    return { name: reader.body.variable, at, readers, methods: [reader], use: undefined };
  });
  return [...variables, ...attributes];
}

/**
 * `@fields || []` hides the nil. It counts for a subclass that is asked by name, unless the caller expects nothing, or
 * some caller may go up the hierarchy itself.
 */
function runsWithFallback(program: Program, use: VariableUse): Run[] {
  const mayCollect = (call: CallUse): boolean => mindsHierarchy(call) || !call.receivers;
  if (use.region.methods.some(({ name }) => program.calls(name).some(mayCollect))) return [];
  return runsOf(program, use, use.holders).filter(
    (run) => isNamedCall(run) && !run.calls.some((call) => expectsEmpty(program, call)),
  );
}

/** The classes for which the code shows that a read runs. */
export function runsOfRead(program: Program, { use, name, methods }: ClassLevelRead): Run[] {
  if (use && fallsBackToEmpty(use)) return runsWithFallback(program, use);
  if (use) return [...runsOf(program, use, use.holders), ...runsWhileLoading(program, use, name)];
  return methods
    .flatMap((reader) => callsReaching(program, reader))
    .filter(({ receivers }) => receivers && concreteClasses(receivers).some(isClassSide))
    .flatMap((call) => [...runsOfCall(program, call), ...runsWhileLoading(program, call, name)]);
}
