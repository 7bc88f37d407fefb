import { exactText, UNKNOWN } from "../../../graph/value";
import { option, positional } from "../../../loader/call";
import { underscore } from "../../../loader/inflections";
import { namesIn } from "../../../loader/builtins/definitions";
import type { Inflections } from "../inflections";
import { firstName, isOn, type Macros, type MacroUse, type Made, spell } from "./macro";

const COLLECTION_CALLBACKS = ["before_add", "after_add", "before_remove", "after_remove"];

function singular(name: string, polymorphic = false): Made[] {
  const builders = polymorphic ? [] : spell("build_% create_% create_%!", name);
  return [
    { home: "associations", names: [...spell("% %=", name), ...builders] },
    { home: "associations", names: spell("reload_% reset_%", name), accessory: true },
  ];
}

function collection(name: string, inflections: Inflections): Made[] {
  return [
    { home: "associations", names: [...spell("% %=", name), ...spell("%_ids %_ids=", inflections.singular(name))] },
  ];
}

function belongsTo(name: string, polymorphic: boolean): Made[] {
  const changes = spell("%_changed? %_previously_changed?", name);
  return [...singular(name, polymorphic), { home: "associations", names: changes, accessory: true }];
}

/** `delegated_type :entryable, types: %w[Message]` makes `Entry.messages`, `message?`, `message` and `message_id`. */
function delegatedType(use: MacroUse): Made[] {
  const { inflections } = use;
  const role = firstName(use);
  const types = namesIn([option(use, "types") ?? UNKNOWN]).map((type) => underscore(type).replaceAll("/", "_"));
  const key = exactText(option(use, "primary_key")) ?? "id";
  return [
    ...belongsTo(role, true),
    { home: "class", names: [`${role}_types`, ...types.map((type) => inflections.plural(type))] },
    { home: "instance", names: spell("%_class %_name build_%", role) },
    { home: "instance", names: types.flatMap((type) => spell(`%? % %_${key}`, type)) },
  ];
}

/** Active Storage and Action Text keep their data in associations of their own. */
function attached(name: string, links: readonly Made[]): Made[] {
  return [
    { home: "associations", names: spell("% %=", name) },
    { home: "class", names: [`with_attached_${name}`] },
    ...links.map((link) => ({ ...link, accessory: true })),
  ];
}

function richText(name: string): Made[] {
  return [
    { home: "instance", names: spell("% %? %=", name) },
    { home: "class", names: spell("with_rich_text_% with_rich_text_%_and_embeds", name) },
    ...singular(`rich_text_${name}`).map((link) => ({ ...link, accessory: true })),
  ];
}

export const ASSOCIATIONS: Macros = {
  belongs_to: {
    makes: (use) => belongsTo(firstName(use), isOn(use, "polymorphic")),
    callsOptions: ["default"],
    self: "associated",
  },
  has_one: { makes: (use) => singular(firstName(use)), self: "associated" },
  "has_many has_and_belongs_to_many": {
    makes: (use) => collection(firstName(use), use.inflections),
    namingOptions: COLLECTION_CALLBACKS,
    self: "associated",
  },
  delegated_type: { makes: delegatedType },
  accepts_nested_attributes_for: {
    makes: (use) => [{ home: "associations", names: namesIn(positional(use)).map((name) => `${name}_attributes=`) }],
    namingOptions: ["reject_if", "limit"],
  },
  composed_of: { makes: (use) => [{ home: "instance", names: spell("% %=", firstName(use)) }] },
  has_one_attached: {
    makes: (use) => {
      const name = firstName(use);
      return attached(
        name,
        spell("%_attachment %_blob", name).flatMap((link) => singular(link)),
      );
    },
  },
  has_many_attached: {
    makes: (use) => {
      const name = firstName(use);
      return attached(
        name,
        spell("%_attachments %_blobs", name).flatMap((link) => collection(link, use.inflections)),
      );
    },
  },
  has_rich_text: { makes: (use) => richText(firstName(use)) },
  scope: { makes: (use) => [{ home: "class", names: [firstName(use)] }], self: "relation" },
  default_scope: { self: "relation" },
};
