import { findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import type { MacroCall } from "../../../graph/trace";
import { HOLE, truthOf } from "../../../graph/value";
import { underscore } from "../../../loader/inflections";
import type { Loader } from "../../../loader/loader";
import { nameFrom } from "../../../loader/methods";
import { literalName } from "../../../syntax/nodes";
import { descendsFromBase } from "../bases";
import { readInflections } from "../inflections";
import { railsNameOf } from "../names";
import { withoutSchema } from "./tables";

export function callsOn({ graph }: Loader, model: Namespace, macro: string): MacroCall[] {
  return graph.trace.macroCalls.get(model)?.filter(({ name }) => name === macro) ?? [];
}

function isAbstract(loader: Loader, model: Namespace): boolean {
  if (railsNameOf(model) === "ActiveRecord::Base") return true;
  const setting = callsOn(loader, model, "abstract_class=").at(-1)?.args[0];
  return setting ? truthOf(setting) !== false : callsOn(loader, model, "primary_abstract_class").length > 0;
}

/** The text that a class method of the project gives, such as `def self.table_name_prefix = "shop_"`. */
function returnedText(loader: Loader, receiver: Namespace, name: string): string | undefined {
  const body = findMethod(receiver.singleton, name)?.body;
  if (body?.kind !== "def" || body.site.file.role !== "project") return undefined;
  const { file, node } = body.site;
  // The graph depends on this method, as on one that ran.
  loader.graph.trace.entered.add(node);
  return literalName(file.unit(node.unit).body.at(-1));
}

function outerNamespaces({ parent }: Namespace): Namespace[] {
  return parent && parent.name !== "Object" ? [parent, ...outerNamespaces(parent)] : [];
}

/** Only the topmost class that is not abstract has a table of its own by convention. Those below it share that one. */
function conventionalNames(loader: Loader, model: Namespace): string[] {
  const { superclass, simpleName } = model;
  if (!superclass || !isAbstract(loader, superclass) || simpleName === undefined) return [];
  const inflections = loader.state(readInflections);
  const outer = outerNamespaces(model);
  const [parent] = outer;
  // `Card::Closure` lies in `card_closures` if Card is a model too.
  const inModel = parent && descendsFromBase(parent, "ActiveRecord::Base") && !isAbstract(loader, parent);
  const parentTable = inModel ? tableNamesOf(loader, parent)[0] : undefined;
  const contained = parentTable === undefined ? "" : `${inflections.singular(parentTable)}_`;
  const own = underscore(simpleName);
  const names = [contained + inflections.plural(own), contained + own];
  const prefix = [...outer, model].map((each) => returnedText(loader, each, "table_name_prefix")).find(Boolean);
  if (prefix !== undefined) return names.map((name) => prefix + name);
  // An engine's `isolate_namespace` gives its module's name as the prefix.
  const engines = inModel ? [] : outer.map(({ name = "" }) => `${underscore(name).replaceAll("/", "_")}_`);
  return names.flatMap((name) => [...engines.map((engine) => engine + name), name]);
}

/** What a model's own table may be called, the likeliest first. Empty if it is abstract, or shares that of its superclass. */
export function tableNamesOf(loader: Loader, model: Namespace): string[] {
  if (isAbstract(loader, model)) return [];
  const assigned = callsOn(loader, model, "table_name=").at(-1)?.args[0];
  // What is interpolated into a table's name is nearly always a prefix or a suffix that is empty.
  const given = assigned ? nameFrom(assigned).replaceAll(HOLE, "") : returnedText(loader, model, "table_name");
  return given === undefined ? conventionalNames(loader, model) : [withoutSchema(given)];
}
