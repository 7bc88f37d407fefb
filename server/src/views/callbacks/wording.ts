import type { Namespace } from "../../graph/namespace";
import type { MacroCall } from "../../graph/trace";
import { exactText, type Value } from "../../graph/value";
import type { Callback, Condition } from "../../libraries/rails/callbacks/callback";
import type { DroppedCallback } from "../../libraries/rails/callbacks/chain";
import type { Stage } from "../../libraries/rails/callbacks/run-order";
import { inProject } from "../../semantics/loading/origins";
import { nameIn } from "../chain-entries";
import { excerptOf } from "../excerpts";
import { stepsOf } from "../members/origins";
import { remarks } from "../members/row";
import { at, code, joined, type Phrase, say, text } from "../prose";
import { authorOf, siteOfCall } from "./stages";

function spell(value: Value): string {
  switch (value.type) {
    case "symbol":
    case "string":
      return exactText(value) ?? "…";
    case "closure":
      return excerptOf(value.site);
    case "namespace":
      return value.label;
    case "instance":
      return `${value.instanceOf.label}.new`;
    default:
      return "…";
  }
}

/** `round_total`, `-> { board.touch }` or "destroys comments". */
export function callbackLabel({ name, filter, purpose, routineFor, call }: Callback): string {
  if (purpose) return routineFor ? `${purpose} ${routineFor}` : purpose;
  const given = name ?? (filter && spell(filter));
  return given === undefined || given === "…" ? excerptOf(call.site) : given;
}

export function conditionValues({ values }: Condition): string[] {
  return values.map(spell);
}

/** The macro of the project or of a gem that made a call on the class's behalf: "by `acts_as_list`, task.rb:3". */
function describeWrapper({ cause }: MacroCall): Phrase {
  const steps = stepsOf(cause);
  const end = steps.findIndex(({ kind }) => kind !== "call");
  const outermost = steps.slice(0, end < 0 ? undefined : end).findLast(({ site }) => inProject(site));
  return outermost ? say`by ${code(outermost.name)}${at(outermost.site)}` : [];
}

/** "by `allow_guests`, sessions_controller.rb:2", or "in `SessionsController`, sessions_controller.rb:2". */
function describeCaller(call: MacroCall): Phrase {
  const wrapper = describeWrapper(call);
  return wrapper.length > 0 ? wrapper : say`in ${code(authorOf(call).label)}${at(siteOfCall(call))}`;
}

/** "only: show, edit" */
export function describeConditions({ conditions }: Callback): Phrase {
  return remarks(
    ...conditions.map((condition) => {
      const { option, skip } = condition;
      const values = conditionValues(condition).map((value) => code(value));
      const listed = values.length > 0 ? joined(values, ", ") : text("none");
      return say`${option}: ${listed}${skip ? say` (skipped ${describeCaller(skip)})` : ""}`;
    }),
  );
}

/** "from `Billing`; by `acts_as_billable`, billing.rb:3". The class that is looked at goes without saying. */
export function describeAuthor({ call }: Callback, subject: Namespace): Phrase {
  const author = authorOf(call);
  return remarks(
    author === subject ? [] : say`from ${nameIn(subject, author, [])}`,
    describeWrapper(call),
    text(call.certain ? "" : "added under a condition"),
  );
}

export function describeDrop({ reason, by }: DroppedCallback): Phrase {
  if (reason === "replaced") return say`replaced by a later ${code(by.name)} ${describeCaller(by)}`;
  return say`${reason === "skipped" ? "skipped" : "removed"} ${describeCaller(by)}`;
}

/** Why the callbacks of a transaction run in the direction that they do. */
export function describeDirection({ inOrderDefined }: Stage): Phrase {
  if (!inOrderDefined) return [];
  const { isOn, site } = inOrderDefined;
  const direction = isOn ? "in the order of definition" : "last defined first";
  return site ? say`${direction}, by the setting${at(site)}` : say`${direction}, as no setting says otherwise`;
}
