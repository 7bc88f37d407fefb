import type { MacroCall } from "../../../graph/trace";
import { exactText, hashOf, type HashValue, symbol, TRUE, truthOf, type Value } from "../../../graph/value";
import { conditionOf, isSwitchedOn, namesGivenTo, optionIn, optionsOf } from "./arguments";
import { type CallbackKind, type CallbackMacro, type ChainChange, type Circumstances, implied } from "./callback";
import { addToModel, addToTransaction } from "./declarations";
import type { CallbackSettings } from "./settings";

// The callbacks that an association adds to its model, in the order in which Active Record's builders add them.

interface Association {
  readonly macro: "belongs_to" | "has_one" | "has_many";
  readonly name: string;
  readonly options: Value | undefined;
  readonly call: MacroCall;
}

const DEPENDENT_VERBS: Readonly<Record<string, string>> = {
  destroy: "destroys",
  destroy_async: "queues the destruction of",
  delete: "deletes",
  delete_all: "deletes",
  nullify: "nullifies",
  restrict_with_error: "halts if it has",
  restrict_with_exception: "raises if it has",
};

function has({ options }: Association, name: string): boolean | undefined {
  const value = optionIn(options, name);
  return value && truthOf(value) !== false;
}

function dependentChanges(association: Association, settings: CallbackSettings): ChainChange[] {
  const { macro, name, options, call } = association;
  if (!has(association, "dependent") || (macro === "has_one" && has(association, "through"))) return [];
  const dependent = exactText(optionIn(options, "dependent")) ?? "";
  const purpose = `${DEPENDENT_VERBS[dependent] ?? "handles the dependent"} ${name}`;
  const handling = addToModel(implied(call, macro === "belongs_to" ? "after" : "before", "destroy", purpose));
  if (dependent !== "destroy_async") return [handling];
  return [handling, addToTransaction(implied(call, "after", "commit", `enqueues the job for ${name}`), settings)];
}

function validatingChange(name: string, call: MacroCall): ChainChange {
  const validation = implied(call, "before", "validate", "validates the associated");
  const callback = { ...validation, name: `validate_associated_records_for_${name}`, routineFor: name };
  return { does: "append-once", callback };
}

function autosaveChanges(association: Association): ChainChange[] {
  const { macro, name, call } = association;
  const saving = (kind: CallbackKind, event: string): ChainChange =>
    addToModel({
      ...implied(call, kind, event, "saves the associated"),
      name: `autosave_associated_records_for_${name}`,
      routineFor: name,
    });
  const validates = has(association, "validate") ?? (macro === "has_many" || has(association, "autosave"));
  return [
    ...(macro === "belongs_to" ? [saving("before", "save")] : [saving("after", "create"), saving("after", "update")]),
    ...(validates ? [validatingChange(name, call)] : []),
  ];
}

function touchChanges(association: Association): ChainChange[] {
  const { macro, name, call } = association;
  if (macro === "has_many" || !has(association, "touch")) return [];
  // A counter cache touches the parent by itself when it counts.
  const events = has(association, "counter_cache") ? ["update", "touch"] : ["create", "update", "destroy", "touch"];
  return events.map((event) => {
    const conditions = event === "create" || event === "update" ? [conditionOf("if", "saved_changes?")] : [];
    return addToModel({ ...implied(call, "after", event, `touches ${name}`), conditions });
  });
}

/** A model may say `self.belongs_to_required_by_default = false`, which holds for the associations after it. */
function isRequired(association: Association, { settings, calls }: Circumstances): boolean {
  const required = has(association, "required");
  if (required !== undefined || association.macro !== "belongs_to") return required === true;
  const optional = has(association, "optional");
  if (optional !== undefined) return !optional;
  const own = calls.findLast(
    ({ name, time }) => name === "belongs_to_required_by_default=" && time < association.call.time,
  );
  return (own?.args[0] && truthOf(own.args[0])) ?? settings.belongsToIsRequired.isOn;
}

function associationChanges(association: Association, circumstances: Circumstances): ChainChange[] {
  const { macro, name, call } = association;
  const adding = (applies: boolean | undefined, kind: CallbackKind, event: string, purpose: string): ChainChange[] =>
    applies ? [addToModel(implied(call, kind, event, purpose))] : [];
  const isCounted = macro === "belongs_to" && has(association, "counter_cache");
  return [
    ...dependentChanges(association, circumstances.settings),
    ...autosaveChanges(association),
    ...adding(isCounted, "after", "update", `updates the counter cache of ${name}`),
    ...touchChanges(association),
    ...adding(has(association, "default"), "before", "validation", `sets the default of ${name}`),
    ...adding(isRequired(association, circumstances), "before", "validate", `validates presence of ${name}`),
  ];
}

/** An association that a macro declares. `name` is made from the macro's first argument. */
function declaring(
  macro: Association["macro"],
  name: (given: string) => string = (given) => given,
  options?: Record<string, Value>,
): CallbackMacro {
  return (call, circumstances) => {
    const given = exactText(call.args[0]);
    if (given === undefined) return [];
    const association = { macro, name: name(given), options: options ? asOptions(options) : optionsOf(call), call };
    return associationChanges(association, circumstances);
  };
}

function asOptions(options: Record<string, Value>): HashValue {
  const entries = Object.entries(options).map(([key, value]) => [`symbol:${key}`, [symbol(key), value]] as const);
  return hashOf(entries);
}

function attachmentMacro(macro: Association["macro"], plural: string): CallbackMacro {
  const attachments = declaring(macro, (name) => `${name}_attachment${plural}`, { dependent: symbol("destroy") });
  const blobs = declaring(macro, (name) => `${name}_blob${plural}`, {});
  return (call, circumstances) => {
    const name = exactText(call.args[0]) ?? "the attachment";
    const upload = {
      ...implied(call, "after", "commit", `uploads ${name}`),
      conditions: [conditionOf("on", "create", "update")],
    };
    const analyzes = circumstances.settings.defaults >= 8.2;
    return [
      ...attachments(call, circumstances),
      ...blobs(call, circumstances),
      ...(analyzes ? [addToModel(implied(call, "before", "validation", `analyzes ${name}`))] : []),
      addToModel(implied(call, "after", "save", `attaches ${name}`)),
      addToTransaction(upload, circumstances.settings),
    ];
  };
}

/** Nested attributes turn `autosave` on, and with it the validation, unless the association says `validate: false`. */
const nestedAttributes: CallbackMacro = (call, { calls }) =>
  namesGivenTo(call).flatMap((name) => {
    const declaration = calls.findLast(
      (each) => /^(has_|belongs_to$)/.test(each.name) && exactText(each.args[0]) === name,
    );
    return declaration && isSwitchedOn(declaration, "validate") === false ? [] : [validatingChange(name, call)];
  });

export const ASSOCIATION_MACROS: Readonly<Record<string, CallbackMacro>> = {
  "belongs_to delegated_type": declaring("belongs_to"),
  has_one: declaring("has_one"),
  "has_many has_and_belongs_to_many": declaring("has_many"),
  has_one_attached: attachmentMacro("has_one", ""),
  has_many_attached: attachmentMacro("has_many", "s"),
  has_rich_text: declaring("has_one", (name) => `rich_text_${name}`, { dependent: symbol("destroy"), autosave: TRUE }),
  accepts_nested_attributes_for: nestedAttributes,
};
