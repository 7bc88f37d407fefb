import type { Graph } from "../../graph/graph";
import type { Namespace } from "../../graph/namespace";
import type { MacroCall } from "../../graph/trace";
import { exactText } from "../../graph/value";
import { option } from "../../loader/call";
import { camelize, spelling } from "../../loader/inflections";
import { nameFrom } from "../../loader/methods";
import { descendsFromBase } from "./bases";
import { inflectionsOf } from "./inflections";
import { isOn } from "./macros/macro";

const ASSOCIATION = /^(belongs_to|has_one|has_many|has_and_belongs_to_many)$/;
/** Associations that go through each other in a circle make Rails raise. */
const MAX_THROUGH = 5;

export function isAssociation({ name }: MacroCall): boolean {
  return ASSOCIATION.test(name);
}

export function isCollection({ name }: MacroCall): boolean {
  return name.endsWith("_many");
}

/** The association of a name that a model declares or inherits. */
function associationNamed({ trace }: Graph, model: Namespace, name: string): MacroCall | undefined {
  for (let each: Namespace | undefined = model; each; each = each.superclass) {
    const found = trace.macroCalls
      .get(each)
      ?.findLast((call) => isAssociation(call) && exactText(call.args[0]) === name);
    if (found) return found;
  }
  return undefined;
}

/** `api_key` means `ApiKey` or `APIKey`, as the application's acronyms have it. */
function constantSpelt({ constants }: Namespace, name: string): Namespace | undefined {
  const key = constants.has(name) ? name : [...constants.keys()].find((each) => spelling(each) === spelling(name));
  const value = key === undefined ? undefined : constants.get(key)?.value;
  return value?.type === "namespace" ? value : undefined;
}

/** The model that a name means to Rails: inside `from` itself, or else in the namespaces around it. */
export function modelNamed(graph: Graph, from: Namespace, path: string): Namespace | undefined {
  const parts = path.replace(/^::/, "").split("::");
  const within = (scope: Namespace): Namespace | undefined =>
    parts.reduce<Namespace | undefined>((outer, part) => outer && constantSpelt(outer, part), scope);
  const scope = path.startsWith("::") ? graph.object : from;
  const found = within(scope);
  if (found && descendsFromBase(found, "ActiveRecord::Base")) return found;
  return scope === graph.object ? undefined : modelNamed(graph, scope.parent ?? graph.object, path);
}

/** `has_many :tags, through: :taggings` has the class of the `tag` or `tags` of a tagging. */
function classThrough(graph: Graph, association: MacroCall, name: string, depth: number): Namespace | undefined {
  const through = associationNamed(graph, association.host, nameFrom(option(association, "through")));
  const middle = through && associatedClass(graph, through, depth + 1);
  const given = exactText(option(association, "source"));
  const names = given === undefined ? [inflectionsOf(graph).singular(name), name] : [given];
  const [source] = middle ? names.flatMap((each) => associationNamed(graph, middle, each) ?? []) : [];
  return source && associatedClass(graph, source, depth + 1);
}

/** The class of the records of an association. A polymorphic one has none. */
export function associatedClass(graph: Graph, association: MacroCall, depth = 0): Namespace | undefined {
  const name = exactText(association.args[0]);
  if (name === undefined || depth > MAX_THROUGH || isOn(association, "polymorphic")) return undefined;
  const given = option(association, "class_name") ?? option(association, "source_type");
  if (given) return modelNamed(graph, association.host, nameFrom(given));
  if (option(association, "through")) return classThrough(graph, association, name, depth);
  const word = isCollection(association) ? inflectionsOf(graph).singular(name) : name;
  return modelNamed(graph, association.host, camelize(word));
}
