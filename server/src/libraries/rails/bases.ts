import { chainFor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import { GAPS } from "../../graph/questions";
import { baseHas, railsNameOf } from "./names";

/** The nearest class among a class and its superclasses whose name in Rails passes a test. */
export function nearestBase(namespace: Namespace, test: (name: string) => boolean): Namespace | undefined {
  let each: Namespace | undefined = namespace;
  while (each && !test(railsNameOf(each))) each = each.superclass;
  return each;
}

export function descendsFromBase(namespace: Namespace, base: string): boolean {
  return nearestBase(namespace, (name) => name === base) !== undefined;
}

/** Like `railsHas` on the class side, for the loader: it depends on no more of the chain than it must. */
export function hasClassMethodOfRails(host: Namespace, name: string): boolean {
  const gives = (base: string): boolean => baseHas(base, "class", name);
  if (nearestBase(host, gives)) return true;
  // Rails' modules are either Concerns or not found, and either way no amendment brings one unnoticed.
  if (chainFor(host, GAPS).some((ancestor) => gives(railsNameOf(ancestor)))) return true;
  // `extend ActiveModel::Callbacks` is the one that gives macros without being included.
  const extended = chainFor(host.singleton, GAPS).some((ancestor) => ancestor.name === "ActiveModel::Callbacks");
  return extended && (name === "define_model_callbacks" || gives("ActiveSupport::Callbacks"));
}
