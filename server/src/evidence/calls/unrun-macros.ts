import { ancestorsOf } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { stemOf } from "../../graph/name-pattern";
import type { Namespace } from "../../graph/namespace";
import { append } from "../../graph/trace";
import { isClassSide, subjectOf } from "../../semantics/chains/sides";
import type { CallUse } from "../../semantics/code/uses";
import { bearsOn } from "../../semantics/loading/reach";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import type { Doubt } from "../doubts";

/** Whether a call may be a macro that loading did not follow. Ruby's own methods are judged by what they do. */
function mayBeUnrunMacro({ graph: { trace } }: Program, { node, name, receivers, symbol, unit }: CallUse): boolean {
  if (symbol || trace.followed.has(node) || trace.misses.has(node)) return false;
  if (!receivers) return unit === 0;
  return receivers.classes.every((each) => isClassSide(each) && findMethod(each, name)?.owner.origin !== "core");
}

/** The class or module that a macro would work on: its receiver, or else the one whose body it stands in. */
function subjectsOf({ receivers, region }: CallUse): Namespace[] {
  return (receivers?.classes ?? region.scopes.map(({ namespace }) => namespace)).map(subjectOf);
}

/** For each class or module, the calls that give it a name and that may be macros. */
function macrosNaming(program: Program, name: string): Map<Namespace, CallUse[]> {
  const found = new Map<Namespace, CallUse[]>();
  for (const { file, unit } of program.mentions(name, LITERALS)) {
    for (const call of file.role === "project" ? program.uses(file, unit).calls : []) {
      if (!call.args.some((argument) => literalName(argument) === name) || !mayBeUnrunMacro(program, call)) continue;
      for (const subject of subjectsOf(call)) append(found, subject, call);
    }
  }
  return found;
}

/** `state_machine { event :ship }` in a class's body, or `Order.scope(:paid) { … }` in a method. */
export function unrunMacroDoubt(
  program: Program,
  lookup: Namespace,
  name: string,
  file: SourceFile,
): Doubt | undefined {
  const calls = program.memo(macrosNaming, stemOf(name));
  if (calls.size === 0) return undefined;
  const call = ancestorsOf(subjectOf(lookup))
    .flatMap((each) => (each.origin === "core" ? [] : (calls.get(each) ?? [])))
    .find((each) => each.name !== name && bearsOn(program, each.file, file));
  return call && { kind: "named-to-macro", site: call, sentence: `the macro \`${call.name}\` is given this name` };
}
