import { hasAncestor } from "../../graph/ancestors";
import type { Graph } from "../../graph/graph";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { MacroCall } from "../../graph/trace";
import { exactText } from "../../graph/value";
import type { CallNode } from "../../syntax/nodes";
import { associatedClass, isAssociation, isCollection } from "./associated-class";
import { descendsFromBase } from "./bases";
import { baseHas } from "./names";
import { isInRails } from "./source";

/** What Active Record returns: a record of a model or of a subclass, or a relation, which passes calls on to the model. */
export interface ModelValue {
  readonly kind: "record" | "relation" | "class";
  readonly model: Namespace;
}

/** What decides the result of a call. */
export type CallShape = Pick<CallNode, "name" | "args" | "block">;

const names = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

const FINDERS = names(`find find_by find_by! find_sole_by find_signed find_signed! find_by_token_for find_by_token_for!
  find_or_create_by find_or_create_by! find_or_initialize_by create_or_find_by create_or_find_by! first_or_create
  first_or_create! first_or_initialize create create! new build`);
/** These yield the record that they are about to return. */
const BUILDS = /^(new|build|create!?|(find|first)_or_\w+!?|create_or_find_by!?)$/;
/** With a number, these return an array. */
const PICKERS = names("first first! second second! third last last! take take! sole");
const QUERIES =
  names(`all where not or and order reorder reverse_order in_order_of limit offset group regroup having joins
  left_joins left_outer_joins includes preload eager_load references distinct from lock readonly none unscope unscoped
  rewhere merge excluding without missing associated extending strict_loading invert_where create_with annotate load
  load_async reload`);
const RETURNS_ITS_RECORD = names("reload lock! dup presence tap");
const YIELDS_RECORDS =
  names(`each find_each each_with_index each_with_object reverse_each map collect flat_map filter_map
  select reject detect find any? all? none? sum sort_by group_by index_by min_by max_by`);

function callOfMacro({ trace }: Graph, { site }: Method, model: Namespace): MacroCall | undefined {
  return site && trace.macroCallsAt.get(site.node)?.findLast(({ host }) => hasAncestor(model, host));
}

/** The reader of an association, or one of its `build_author` and `create_author!`. */
function fromAssociation(graph: Graph, association: MacroCall, method: string): ModelValue | undefined {
  const name = exactText(association.args[0]);
  const isReader = method === name;
  const isBuilder = method.replace(/^(build|create|reload)_|!$/g, "") === name;
  const model = isReader || isBuilder ? associatedClass(graph, association) : undefined;
  return model && { kind: isCollection(association) ? "relation" : "record", model };
}

function fromMacro(graph: Graph, { model }: ModelValue, method: Method): ModelValue | undefined {
  const macroCall = callOfMacro(graph, method, model);
  if (macroCall && isAssociation(macroCall)) return fromAssociation(graph, macroCall, method.name);
  // Each of an enum's values has a scope and its negation.
  const isOfEnum = macroCall?.name === "enum" && method.owner.methods.has(`not_${method.name.replace(/^not_/, "")}`);
  const isScope = macroCall?.name === "scope" || isOfEnum || /^with_(attached|rich_text)_/.test(method.name);
  return isScope ? { kind: "relation", model } : undefined;
}

function kindFromRails({ kind }: ModelValue, { name, args, block }: CallShape): ModelValue["kind"] | undefined {
  if (kind === "record") return name === "class" ? "class" : (RETURNS_ITS_RECORD.has(name) && kind) || undefined;
  if (PICKERS.has(name)) return args.length === 0 ? "record" : undefined;
  // Given a list, `find` and `create` return one.
  const hasList =
    args.some((arg) => arg.kind === "array" || arg.kind === "splat") || (name === "find" && args.length > 1);
  if (FINDERS.has(name) || name.startsWith("find_by_")) return hasList || name === "find_by_sql" ? undefined : "record";
  return (QUERIES.has(name) || name === "select") && !block ? "relation" : undefined;
}

/** Where the methods of such a value are looked up. */
export function lookupFor({ kind, model }: ModelValue): Namespace {
  return kind === "record" ? model : model.singleton;
}

/** The value that the methods of a class are looked up for, if it is a model or a model's singleton class. */
export function modelValueOf(lookup: Namespace): ModelValue | undefined {
  const attached = attachedNamespace(lookup);
  const model = attached ?? lookup;
  return descendsFromBase(model, "ActiveRecord::Base") ? { kind: attached ? "class" : "record", model } : undefined;
}

/** Whether a relation answers a call itself, and does not pass it on to its model. */
export function relationHas(name: string): boolean {
  return (
    baseHas("ActiveRecord::Relation", "instance", name) || /^(class|then|tap|present\?|presence|try!?)$/.test(name)
  );
}

/** The method of the project or of a gem that a call on such a value runs, if it runs none of Rails or of Ruby. */
export function writtenMethodFor(value: ModelValue, name: string): Method | undefined {
  const method = value.kind === "relation" && relationHas(name) ? undefined : findMethod(lookupFor(value), name);
  return method?.site && !isInRails(method.site) ? method : undefined;
}

/** What a call on such a value returns, if its method is Rails' own or was made by one of its macros. */
export function resultInRails(graph: Graph, value: ModelValue, node: CallShape): ModelValue | undefined {
  const method = writtenMethodFor(value, node.name);
  if (method) return method.body.kind === "generated" ? fromMacro(graph, value, method) : undefined;
  const kind = kindFromRails(value, node);
  return kind && { kind, model: value.model };
}

/** What a call on such a value yields first. */
export function yieldedInRails({ kind, model }: ModelValue, name: string): ModelValue | undefined {
  const yieldsRecord =
    kind === "record" ? name === "tap" || name === "then" : YIELDS_RECORDS.has(name) || BUILDS.test(name);
  return yieldsRecord ? { kind: "record", model } : undefined;
}

/** The subclass of CurrentAttributes whose attribute a call reads, on the class or on its instance. */
export function currentAttributesOf(lookup: Namespace, name: string): Namespace | undefined {
  const subject = attachedNamespace(lookup) ?? lookup;
  const body = findMethod(subject.singleton, name)?.body;
  const isAttribute = body?.kind === "generated" && body.macro === "attribute";
  return isAttribute && descendsFromBase(subject, "ActiveSupport::CurrentAttributes") ? subject : undefined;
}
