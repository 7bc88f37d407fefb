import { descendantsOf } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { MacroCall } from "../../graph/trace";
import type { Callback } from "../../libraries/rails/callbacks/callback";
import type { Stage } from "../../libraries/rails/callbacks/run-order";
import type { Program } from "../../semantics/program";
import { authorOf, siteOfCall, stagesOf } from "../callbacks/stages";
import { callbackLabel, describeConditions, describeDirection, describeDrop } from "../callbacks/wording";
import { inNameOrder, named, namedSeries } from "../causes";
import { remarks } from "../members/row";
import { firstHostOf } from "../mixings";
import { type Block, code, ordinal, paragraph, type Phrase, say, series, strong, text } from "../prose";

/** How many callbacks to show on either side of the one in question. */
const NEIGHBOURS = 2;
const MOST_CLASSES = 3;

function describeEntry(callback: Callback, klass: Namespace, isInQuestion: boolean): Phrase {
  const label = callbackLabel(callback);
  const author = authorOf(callback.call);
  const name = callback.purpose ? text(label) : code(label, siteOfCall(callback.call));
  const note = remarks(
    text(callback.kind === "around" ? "around" : ""),
    describeConditions(callback),
    author === klass ? [] : say`from ${named(author)}`,
  );
  return say`${isInQuestion ? strong(label) : name}${note.length > 0 ? say` — ${note}` : ""}`;
}

/** "`before_save` of `Card`: runs 2 of 5", with the callbacks around it. */
function describePlace(stage: Stage, callback: Callback, klass: Namespace): Block {
  const { callbacks } = stage;
  const index = callbacks.indexOf(callback);
  const first = Math.max(0, Math.min(index - NEIGHBOURS, callbacks.length - 2 * NEIGHBOURS - 1));
  const items = callbacks
    .slice(first, first + 2 * NEIGHBOURS + 1)
    .map((each) => describeEntry(each, klass, each === callback));
  const direction = callbacks.length > 1 ? describeDirection(stage) : [];
  const place = `runs ${ordinal(index + 1)} of ${callbacks.length}`;
  const title = say`${strong(stage.name)} of ${named(klass)}: ${place}${direction.length > 0 ? say` (${direction})` : ""}`;
  return { kind: "list", title, items, firstNumber: first + 1 };
}

function describeIn(program: Program, klass: Namespace, isMeant: (callback: Callback) => boolean): Block[] {
  return stagesOf(program, klass).flatMap((stage) => [
    ...stage.callbacks.filter(isMeant).map((callback) => describePlace(stage, callback, klass)),
    ...stage.dropped
      .filter(({ callback }) => isMeant(callback))
      .map((each) =>
        paragraph(say`${strong("Does not run")} as ${code(stage.name)} of ${named(klass)}: ${describeDrop(each)}`),
      ),
  ]);
}

/** The subclasses that skip a callback, wholly or for some actions. */
function describeSkippers(program: Program, klass: Namespace, isMeant: (callback: Callback) => boolean): Block[] {
  const skipsIt = (subclass: Namespace): boolean =>
    (program.graph.trace.macroCalls.get(subclass) ?? []).some(({ name }) => name.startsWith("skip_")) &&
    stagesOf(program, subclass).some(({ callbacks, dropped }) => {
      const partly = callbacks.filter(isMeant).flatMap(({ conditions }) => conditions.map(({ skip }) => skip));
      const wholly = dropped
        .filter(({ callback, reason }) => reason === "skipped" && isMeant(callback))
        .map(({ by }) => by);
      return [...partly, ...wholly].some((skip) => skip?.host === subclass);
    });
  const skippers = descendantsOf(klass).filter((each) => each !== klass && each.kind === "class" && skipsIt(each));
  return skippers.length > 0 ? [paragraph(say`${strong("Skipped in")} ${namedSeries(skippers, MOST_CLASSES)}`)] : [];
}

/**
 * The place in the run order of the callback that a macro's call declares or skips under a name. In a concern, the call
 * is made for each host, and the first stands for all.
 */
export function describeCallback(program: Program, calls: readonly MacroCall[], name: string): Block[] {
  const [klass, ...others] = inNameOrder([...new Set(calls.map(({ host }) => host))]);
  if (!klass) return [];
  const isSkip = calls.some((call) => call.name.startsWith("skip_"));
  const isMeant = (callback: Callback): boolean => callback.name === name && (isSkip || calls.includes(callback.call));
  const places = describeIn(program, klass, isMeant);
  if (places.length === 0) return [];
  return [
    ...places,
    ...describeSkippers(program, klass, isMeant),
    ...(others.length > 0 ? [paragraph(say`Also in ${namedSeries(others, MOST_CLASSES)}`)] : []),
  ];
}

/** For the `def` of a method, the stages in which the first class that has it runs it as a callback. */
export function describeUseAsCallback(program: Program, method: Method | undefined): Block[] {
  const klass = method?.owner.kind === "module" ? firstHostOf(method.owner) : method?.owner;
  if (!method || klass?.kind !== "class") return [];
  const uses = stagesOf(program, klass).flatMap(({ name, callbacks }) =>
    callbacks.flatMap((callback, index) =>
      callback.name === method.name
        ? [say`${code(name, siteOfCall(callback.call))} (${ordinal(index + 1)} of ${callbacks.length})`]
        : [],
    ),
  );
  return uses.length > 0 ? [paragraph(say`${strong("Runs as a callback")} of ${named(klass)}: ${series(uses)}`)] : [];
}
