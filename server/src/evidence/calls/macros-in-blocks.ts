import { ancestorsOf } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import type { Doubt } from "../doubts";

function blindCallsInBodies(program: Program, file: SourceFile): CallUse[] {
  const inClassBody = ({ region }: CallUse): boolean => region.scopes.some(({ outer }) => outer);
  return program.uses(file, 0).calls.filter((call) => !call.receivers && call.args.length > 0 && inClassBody(call));
}

/** For each class or module, a call in its body on we know not what, whose first arguments hold a name. */
function callsNaming(program: Program, name: string): Map<Namespace, CallUse> {
  const calls = program
    .mentions(name, LITERALS)
    .flatMap(({ file, unit }) => (unit === 0 ? program.lastingMemo(blindCallsInBodies, file) : []))
    .filter(({ args }) => args.some((argument) => literalName(argument) === name));
  return new Map(calls.flatMap((call) => call.region.scopes.map(({ namespace }) => [namespace, call] as const)));
}

/** A macro inside a block whose `self` we do not know, in the class's own body: `state_machine { event :ship }`. */
export function macroInBlockDoubt(program: Program, lookup: Namespace, name: string): Doubt | undefined {
  const calls = program.lastingMemo(callsNaming, name.replace(/[=?!]$/, ""));
  if (calls.size === 0) return undefined;
  const body = ancestorsOf(attachedNamespace(lookup) ?? lookup).find(
    (each) => each.origin !== "core" && calls.has(each),
  );
  const call = body && calls.get(body);
  return call && { kind: "named-to-macro", site: call, sentence: `the macro \`${call.name}\` is given this name` };
}
