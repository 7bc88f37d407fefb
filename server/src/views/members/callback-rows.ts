import type { Namespace } from "../../graph/namespace";
import type { Callback } from "../../libraries/rails/callbacks/callback";
import type { Stage } from "../../libraries/rails/callbacks/run-order";
import { siteOfCall } from "../callbacks/stages";
import {
  callbackLabel,
  describeAuthor,
  describeConditions,
  describeDirection,
  describeDrop,
} from "../callbacks/wording";
import { code, count, say, text } from "../prose";
import { runsOf } from "../runs";
import { remarks, type Row } from "./row";

function callbackRow(callback: Callback, stage: Stage, subject: Namespace): Row {
  const around = stage.runsInside.get(callback);
  const note = remarks(
    text(callback.kind === "around" ? "around" : ""),
    describeConditions(callback),
    around ? say`inside ${code(callbackLabel(around))}` : [],
    describeAuthor(callback, subject),
  );
  return { kind: "callback", label: callbackLabel(callback), note, site: siteOfCall(callback.call), children: [] };
}

/** Each association saves and validates its records. Twenty of those in a row would bury the rest, so they share a row. */
function routineRow(run: readonly Callback[], purpose: string): Row {
  const children = run.map(({ routineFor = "", call }): Row => {
    return { kind: "callback", label: routineFor, note: [], site: siteOfCall(call), children: [] };
  });
  return {
    kind: "macro",
    label: `${purpose} records`,
    note: text(count(run.length, "association")),
    site: undefined,
    children,
  };
}

function runningRows(stage: Stage, subject: Namespace): Row[] {
  const runs = runsOf(stage.callbacks, (a, b) => a.routineFor !== undefined && a.purpose === b.purpose);
  return runs.map((run) =>
    run.length > 1 ? routineRow(run, run[0].purpose ?? "") : callbackRow(run[0], stage, subject),
  );
}

function droppedRows({ dropped }: Stage, subject: Namespace): Row[] {
  return dropped.map((each) => ({
    kind: "inactive",
    label: callbackLabel(each.callback),
    note: remarks(say`does not run: ${describeDrop(each)}`, describeAuthor(each.callback, subject)),
    site: siteOfCall(each.callback.call),
    children: [],
  }));
}

/** A row for each stage, with its callbacks below it in run order. Those that do not run come last. */
export function callbackRows(stages: readonly Stage[], subject: Namespace): Row[] {
  return stages.map((stage) => ({
    kind: "event",
    label: stage.name,
    note: stage.callbacks.length > 1 ? describeDirection(stage) : [],
    site: undefined,
    children: [...runningRows(stage, subject), ...droppedRows(stage, subject)],
  }));
}
