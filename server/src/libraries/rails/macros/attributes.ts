import { array, type Value } from "../../../graph/value";
import { option, positional } from "../../../loader/call";
import { namesIn } from "../../../loader/builtins/definitions";
import { descendsFromBase } from "../bases";
import { firstName, isOff, type Macros, type MacroUse, type Made, spell, withAffixes } from "./macro";

const ACCESSORIES = `%_changed? %_change %_was %_will_change! %_previously_changed? %_previous_change %_previously_was
  restore_%! clear_%_change saved_change_to_%? saved_change_to_% %_before_last_save will_save_change_to_%?
  %_change_to_be_saved %_in_database %_before_type_cast %_for_database %_came_from_user?`;

const STORE_ACCESSORIES = "%_changed? %_change %_was saved_change_to_%? saved_change_to_% %_before_last_save";

/** What Active Record makes for a column, or for any other attribute. */
export function attributeMethods(name: string): Made[] {
  return [
    { home: "attributes", names: spell("% %= %?", name) },
    { home: "attributes", names: spell(ACCESSORIES, name), accessory: true },
  ];
}

function attribute(use: MacroUse): Made[] {
  if (descendsFromBase(use.receiver, "ActiveRecord::Base")) return attributeMethods(firstName(use));
  if (!descendsFromBase(use.receiver, "ActiveSupport::CurrentAttributes"))
    return [{ home: "attributes", names: spell("% %=", firstName(use)) }];
  // `Current.user` passes the call on to the instance of this request.
  const names = namesIn(positional(use)).flatMap((name) => spell("% %=", name));
  return [
    { home: "attributes", names },
    { home: "class", names },
  ];
}

function storeAccessors(use: MacroUse, keys: readonly Value[]): Made[] {
  const names = namesIn(keys).map((key) =>
    withAffixes(key, firstName(use), option(use, "prefix"), option(use, "suffix")),
  );
  return [
    { home: "stores", names: names.flatMap((name) => spell("% %=", name)) },
    { home: "stores", names: names.flatMap((name) => spell(STORE_ACCESSORIES, name)), accessory: true },
  ];
}

/** `has_delegated_json :settings, beta: false` gives each key accessors on the model too. */
function jsonAccessors(use: MacroUse): Made[] {
  const schema = use.args[1];
  const isDelegated = use.name === "has_delegated_json" && schema?.type === "hash";
  const keys = isDelegated ? namesIn([...schema.entries.values()].map(([key]) => key)) : [];
  return [
    { home: "instance", names: [...spell("% %=", firstName(use)), ...keys.flatMap((key) => spell("% %= %?", key))] },
  ];
}

function nameOr(use: MacroUse, fallback: string): string {
  return positional(use).length > 0 ? firstName(use) : fallback;
}

function securePassword(use: MacroUse): Made[] {
  const name = nameOr(use, "password");
  const accessors = spell("% %= %_confirmation %_confirmation= %_challenge %_challenge= %_salt authenticate_%", name);
  const made: Made[] = [{ home: "passwords", names: name === "password" ? [...accessors, "authenticate"] : accessors }];
  if (isOff(use, "reset_token")) return made;
  return [
    ...made,
    { home: "passwords", names: [`${name}_reset_token`] },
    { home: "class", names: spell("find_by_%_reset_token find_by_%_reset_token!", name) },
  ];
}

export const ATTRIBUTES: Macros = {
  attribute: { makes: attribute },
  alias_attribute: { makes: attribute },
  store: { makes: (use) => storeAccessors(use, [option(use, "accessors") ?? array([])]) },
  store_accessor: { makes: (use) => storeAccessors(use, positional(use).slice(1)) },
  "has_json has_delegated_json": { makes: jsonAccessors },
  has_secure_password: { makes: securePassword },
  has_secure_token: { makes: (use) => [{ home: "instance", names: [`regenerate_${nameOr(use, "token")}`] }] },
  generates_token_for: { self: "instance" },
  "serialize encrypts normalizes attr_readonly": {},
  "table_name= abstract_class= primary_abstract_class ignored_columns=": {},
};
