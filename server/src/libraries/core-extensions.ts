import { ancestorsOf } from "../graph/ancestors";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import table from "./core-extensions.json";

/** `npm run generate:extensions` writes the table. */
const ADDED: Readonly<Record<string, { readonly instance: string; readonly class: string } | undefined>> = table;

/** Whether Active Support or the standard library adds a method to one of Ruby's own classes that a lookup passes. */
export function isCoreExtension(lookup: Namespace, name: string): boolean {
  const attached = attachedNamespace(lookup);
  return ancestorsOf(attached ?? lookup).some(
    ({ origin, label }) =>
      origin === "core" && ADDED[label]?.[attached ? "class" : "instance"].split(" ").includes(name),
  );
}
