import type { Method } from "../../graph/method";
import { isClassSide } from "../../semantics/chains/sides";
import { rescuesNoMethod } from "../../semantics/code/guards";
import { calledName, codeContains } from "../../semantics/code/method-code";
import { concreteClasses } from "../../semantics/code/selves";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { literalName } from "../../syntax/nodes";
import { LITERALS } from "../../syntax/roles";
import type { Site } from "../../syntax/source-file";
import { contains, descendants } from "../../syntax/walk";
import type { Doubt } from "../doubts";

const ASKS = /^(respond_to\?|(public_|private_)?method_defined\?|instance_methods)$/;
const STUBS = /^(stubs?|expects|receive|should_receive)$/;

/** `Order.respond_to?(:rate)` says nothing of a call on an instance. */
function asksOtherSide(question: CallUse, { receivers }: CallUse): boolean {
  if (question.name !== "respond_to?" || !question.receivers || !receivers) return false;
  const sides = new Set(concreteClasses(receivers).map(isClassSide));
  return (
    sides.size === 1 &&
    question.receivers.classes.every((each) => each.kind !== "module" && !sides.has(isClassSide(each)))
  );
}

/** Where the method around a call asks whether its target exists. */
function questionAbout(program: Program, use: CallUse): Site | undefined {
  const { file, unit, name } = use;
  const asks = (call: CallUse): boolean => ASKS.test(call.name) && literalName(call.args[0]) === name;
  const question = program.uses(file, unit).calls.find((call) => asks(call) && !asksOtherSide(call, use));
  if (question) return question;
  const test = descendants(file.unit(unit)).find(
    (node) => node.kind === "defined" && contains(node, (inner) => calledName(inner) === name),
  );
  return test && { file, node: test };
}

function stubOf(program: Program, { file, name }: CallUse): Site | undefined {
  return program
    .usesAt(program.mentionsIn(file, name, LITERALS))
    .flatMap(({ calls }) => calls)
    .find((call) => STUBS.test(call.name) && literalName(call.args[0]) === name);
}

/** `fails? { Order.rate }`, where the method that takes the block rescues NoMethodError. */
function rescuerAround({ graph }: Program, { file, node }: CallUse): Site | undefined {
  const rescues = (method: Method): boolean =>
    method.site?.file.role === "project" &&
    codeContains(method, (each) => each.kind === "begin" && rescuesNoMethod(each));
  for (const call of file.nodesAt(node.start)) {
    if (call.kind !== "call" || call.receiver || !call.block || call.block.start > node.start) continue;
    if (graph.methodsNamed(call.name).some(rescues)) return { file, node: call };
  }
  return undefined;
}

/** Whether the code around a call is ready for its method to be missing. */
export function guardDoubt(program: Program, use: CallUse): Doubt | undefined {
  const guarded = (site: Site | undefined, sentence: string): Doubt => ({ kind: "guarded", site, sentence });
  const question = questionAbout(program, use);
  if (question) return guarded(question, "the code asks whether the method exists");
  if (use.guarded) return guarded(undefined, "the code around the call tests `self`, or expects an error");
  const stub = stubOf(program, use);
  if (stub) return guarded(stub, "this file stubs the method");
  const rescuer = rescuerAround(program, use);
  return rescuer && guarded(rescuer, "the method that takes the block rescues NoMethodError");
}
