import { ancestorsOf } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import table from "./names.json";

/** The names that Rails 6.1 to 8.x has on each side of its base classes. `npm run generate:rails` writes the table. */

type Side = "instance" | "class";

const BASES: Readonly<Record<string, Readonly<Record<Side, string>>>> = table.bases;

/** What Rails' generators derive an application's own base classes from, for a project that does not hold them. */
const APPLICATION_BASES: ReadonlyMap<string, string> = new Map([
  ["ApplicationRecord", "ActiveRecord::Base"],
  ["ApplicationController", "ActionController::Base"],
  ["ApplicationJob", "ActiveJob::Base"],
  ["ApplicationMailer", "ActionMailer::Base"],
  ["ApplicationMailbox", "ActionMailbox::Base"],
  ["ApplicationCable::Channel", "ActionCable::Channel::Base"],
  ["ApplicationCable::Connection", "ActionCable::Connection::Base"],
]);

/** The classes that applications write concerns for. */
const HOSTS_OF_CONCERNS = Object.keys(BASES).filter((base) => !/Migration|Relation|Validator|^ActionView::/.test(base));

/** Splitting every list at start-up would cost each project time, with Rails or without. */
function lazySet(lists: readonly string[]): () => ReadonlySet<string> {
  let set: ReadonlySet<string> | undefined;
  return () => (set ??= new Set(lists.join(" ").split(" ")));
}

function namesOn(side: Side): ReadonlyMap<string, () => ReadonlySet<string>> {
  return new Map(Object.entries(BASES).map(([base, sides]) => [base, lazySet([sides[side]])]));
}

const NAMES = { instance: namesOn("instance"), class: namesOn("class") };
const NAMES_OF_ANY = {
  instance: lazySet(Object.values(BASES).map((sides) => sides.instance)),
  class: lazySet(Object.values(BASES).map((sides) => sides.class)),
};
const NAMES_OF_EVERY_MODULE = lazySet([table.everyModule]);

/** The name under which Rails knows a class or module: `ActiveRecord::Base` for an `ApplicationRecord` that no file defines. */
export function railsNameOf({ name = "", origin, kind }: Namespace): string {
  if (origin !== "unresolved") return name;
  // An engine's `SessionsController` is a controller, whatever lies between it and Rails.
  const role = kind === "class" ? /(Controller|Mailer)$/.exec(name)?.[0] : undefined;
  return APPLICATION_BASES.get(role ? `Application${role}` : name) ?? name;
}

/** Whether one of Rails' base classes, or a host of one of its modules, has a method on one side. */
export function baseHas(base: string, side: Side, name: string): boolean {
  return NAMES[side].get(base)?.().has(name) ?? false;
}

/**
 * The class or module of Rails that gives a method to the instances of `lookup` in some version, whether its source was
 * read or not. For a call on a class, pass its singleton class.
 */
export function railsHas(lookup: Namespace, name: string): string | undefined {
  const attached = attachedNamespace(lookup);
  const side = attached ? "class" : "instance";
  if (!anyRailsClassHas(side, name)) return undefined;
  return ancestorsOf(attached ?? lookup)
    .map(railsNameOf)
    .find((base) => baseHas(base, side, name));
}

/** Whether any class of Rails has a method on one side: all that can be said below a base class that we do not know. */
export function anyRailsClassHas(side: Side, name: string): boolean {
  return NAMES_OF_ANY[side]().has(name);
}

/** A base class that has a class method which a plain module lacks, as `ActiveRecord::Base` has `has_many`. */
export function railsMacroOwner(name: string): string | undefined {
  return NAMES_OF_EVERY_MODULE().has(name) ? undefined : HOSTS_OF_CONCERNS.find((base) => baseHas(base, "class", name));
}
