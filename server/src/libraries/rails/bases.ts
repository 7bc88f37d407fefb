import { ancestorsOf } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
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
  if (ancestorsOf(host).some((ancestor) => gives(railsNameOf(ancestor)))) return true;
  // `extend ActiveModel::Callbacks` is the one that gives macros without being included.
  const extended = ancestorsOf(host.singleton).some((ancestor) => ancestor.name === "ActiveModel::Callbacks");
  return extended && (name === "define_model_callbacks" || gives("ActiveSupport::Callbacks"));
}
