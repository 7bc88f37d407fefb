import { descendantsOf } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findEntry } from "../../graph/method-lookup";
import { classOf, type Mixing, type Namespace } from "../../graph/namespace";
import { EVERYTHING, GAPS, type Question } from "../../graph/questions";
import type { MissedCall } from "../../graph/trace";
import type { Node } from "../../syntax/nodes";
import type { Effect } from "../effects";
import type { Loader } from "../loader";
import { mayHaveHad } from "../on-demand";

/** Whether loading asked a question that passes a test, of any chain that holds a namespace. */
function wasAsked(namespace: Namespace, test: (question: Question) => boolean): boolean {
  const questions = new Set<Question>();
  for (const { asked } of descendantsOf(namespace)) for (const question of asked ?? []) questions.add(question);
  return questions.has(EVERYTHING) || [...questions].some(test);
}

/** A second definition in the same owner counts, since it replaces or is replaced. */
function observedMethod({ graph }: Loader, method: Method): boolean {
  const { owner, name } = method;
  return (
    graph.everNamed(name).some((other) => other.owner === owner && other !== method) ||
    wasAsked(owner, (question) => question === name)
  );
}

/** A call whose method came later is made again at the end. */
function observedMiss({ postponed, erased }: Loader, { receiver, name, time }: MissedCall): boolean {
  return (
    findEntry(classOf(receiver), name) !== undefined ||
    erased.has(name) ||
    !postponed.some(({ at }) => at.time === time)
  );
}

/** The modules that a mixing may bring into a chain. */
export function modulesBroughtBy({ mixin }: Mixing): Namespace[] {
  const modules = new Set([mixin]);
  for (const module of modules) for (const mixing of module.mixins) modules.add(mixing.mixin);
  return [...modules];
}

function answers(loader: Loader, module: Namespace, question: Question): boolean {
  if (typeof question !== "string") return question === GAPS ? module.gaps.length > 0 : question === module;
  return (
    module.methods.has(question) ||
    module.constants.has(question) ||
    mayHaveHad(loader, module, question) ||
    (question.startsWith("@@") &&
      loader.graph.trace.accesses.get(question)?.some(({ holder }) => holder === module) === true)
  );
}

function observedMixing(loader: Loader, mixing: Mixing): boolean {
  const modules = modulesBroughtBy(mixing);
  return wasAsked(mixing.host, (question) => modules.some((module) => answers(loader, module, question)));
}

/** Whether loading could have gone otherwise without an effect that the graph has. */
export function observedEffect(loader: Loader, effect: Effect): boolean {
  if ("owner" in effect) return observedMethod(loader, effect);
  // Only what is made of the finished graph reads the record of a macro's call.
  return "mixin" in effect ? observedMixing(loader, effect) : "receiver" in effect && observedMiss(loader, effect);
}

/** The same for the gap that a line which does not parse left. Gaps have no time, so another one beside it counts. */
export function observedGap(namespace: Namespace, node: Node): boolean {
  return namespace.gaps.some(({ site }) => site?.node !== node) || wasAsked(namespace, (question) => question === GAPS);
}
