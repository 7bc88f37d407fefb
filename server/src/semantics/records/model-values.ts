import { hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { modelNamed } from "../../libraries/rails/associated-class";
import { railsNameOf } from "../../libraries/rails/names";
import { lookupBehindProxy, mayGiveProxy } from "../../libraries/rails/proxies";
import {
  type CallShape,
  currentAttributesOf,
  lookupFor,
  type ModelValue,
  modelValueOf,
  resultInRails,
  writtenMethodFor,
  yieldedInRails,
} from "../../libraries/rails/results";
import { camelize } from "../../loader/inflections";
import type { CallNode, Node, VariableNode } from "../../syntax/nodes";
import type { Site, SourceFile } from "../../syntax/source-file";
import { delegateOf } from "../../syntax/symbol-calls";
import { callAt } from "../code/call-at";
import { concreteClasses, type Selves, selvesIn } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import {
  type Origins,
  parameterFor,
  valuesOfAttribute,
  valuesOfLocal,
  valuesOfMethod,
  valuesOfVariable,
} from "./assigned-values";

/** Variables that are assigned each other's associations could keep us busy for long. */
const MAX_STEPS = 2_000;
const MAX_DEPTH = 60;

/** `nothing` is for `nil`, and for a value that is still being worked out: neither speaks against another value. */
type Outcome = ModelValue | "nothing" | undefined;

/** The one value that all outcomes allow. A model stands for its subclasses too. */
function agreed(outcomes: readonly Outcome[]): Outcome {
  const values = outcomes.filter((outcome) => outcome !== "nothing");
  if (values.length === 0) return outcomes.length > 0 ? "nothing" : undefined;
  if (!values.every((value) => value !== undefined)) return undefined;
  return values.find((widest) =>
    values.every(({ kind, model }) => kind === widest.kind && hasAncestor(model, widest.model)),
  );
}

/** Follows one expression back to the finders and associations that it comes from. */
class Inference {
  private readonly open = new Set<Node>();
  private steps = 0;

  constructor(private readonly program: Program) {}

  of(site: Site | undefined): Outcome {
    if (!site || ++this.steps > MAX_STEPS || this.open.size > MAX_DEPTH) return undefined;
    if (this.open.has(site.node)) return "nothing";
    this.open.add(site.node);
    const outcome = this.ofExpression(site);
    this.open.delete(site.node);
    return outcome;
  }

  private ofAll(origins: Origins): Outcome {
    const outcomes: Outcome[] = [];
    for (const origin of origins) {
      const outcome = this.of(origin);
      if (!outcome) return undefined;
      outcomes.push(outcome);
    }
    return agreed(outcomes);
  }

  private ofExpression({ file, node }: Site): Outcome {
    const lastOf = (body: readonly Node[]): Site[] => body.slice(-1).map((last) => ({ file, node: last }));
    switch (node.kind) {
      case "nil":
        return "nothing";
      case "call":
        return this.ofCall({ file, node });
      case "local":
        return this.ofLocal({ file, node });
      case "ivar":
        return this.ofVariable(node.name, this.program.regionAt(file, node.start)?.selves, file);
      case "self":
        return this.ofSelves(this.program.regionAt(file, node.start)?.selves, modelValueOf);
      case "assign":
        return this.of({ file, node: node.operator === "" ? node.value : node.target });
      case "or":
        return this.ofAll([...lastOf([node.left]), ...lastOf([node.right])]);
      case "and":
        return this.of({ file, node: node.right });
      case "if":
        return this.ofAll([...lastOf(node.then), ...lastOf(node.otherwise)]);
      case "sequence":
        return this.ofAll(lastOf(node.items));
      default:
        return undefined;
    }
  }

  /** A mixin's code must give the same for each of its hosts. */
  private ofSelves(selves: Selves | undefined, step: (lookup: Namespace) => Outcome): Outcome {
    return selves && agreed(concreteClasses(selves).map(step));
  }

  private ofVariable(name: string, selves: Selves | undefined, file: SourceFile): Outcome {
    return selves && this.ofAll(valuesOfVariable(this.program, name, selves, file));
  }

  private ofLocal(site: Site<VariableNode>): Outcome {
    const assigned = valuesOfLocal(this.program, site);
    const parameter = parameterFor(site);
    if (!parameter) return this.ofAll(assigned);
    const { index, call } = parameter;
    if (index > 0 || !call || assigned.length > 0) return undefined;
    return this.onReceiver({ file: site.file, node: call }, (_, value) => value && yieldedInRails(value, call.name));
  }

  /** Takes a step from each class that a call's receiver may have. `value` is set if that is a model. */
  private onReceiver(
    site: Site<CallNode>,
    step: (lookup: Namespace, value: ModelValue | undefined) => Outcome,
  ): Outcome {
    const { file, node } = site;
    const use = callAt(this.program, site);
    const selves = use?.receivers ?? (use?.onSelf && use.region.onRelation ? use.region.selves : undefined);
    if (selves) return this.ofSelves(selves, (lookup) => step(lookup, modelValueOf(lookup)));
    const value = this.of(node.receiver && { file, node: node.receiver });
    return typeof value === "object" ? step(lookupFor(value), value) : value;
  }

  private ofCall(site: Site<CallNode>): Outcome {
    return this.onReceiver(site, (lookup, value) => this.ofResult(site.node, site.file, lookup, value));
  }

  private ofResult(call: CallShape, file: SourceFile, lookup: Namespace, value: ModelValue | undefined): Outcome {
    const { name } = call;
    const current = currentAttributesOf(lookup, name);
    if (current) return this.ofCurrentAttribute(current, name);
    const body = (value ? writtenMethodFor(value, name) : findMethod(lookup, name))?.body;
    if (body?.kind === "def" && body.site.file.role === "project") return this.ofAll(valuesOfMethod(body.site));
    if (body?.kind === "attribute") return this.ofVariable(body.variable, selvesIn([lookup], false), file);
    return value && resultInRails(this.program.graph, value, call);
  }

  /** Whom the `:close` is sent to in `cards.each(&:close)`, `delegate :close, to: :card` and `card.send(:close)`. */
  ofSymbolsReceiver({ file, node, unit, symbol }: CallUse): Outcome {
    if (node.block?.kind === "block-pass" && node.block.value === symbol)
      return this.onReceiver({ file, node }, (_, value) => value && yieldedInRails(value, node.name));
    const to = delegateOf(node);
    if (!to) return this.of(node.receiver && { file, node: node.receiver });
    const reader = this.program.uses(file, unit).calls.find((call) => call.symbol === to);
    if (!reader) return undefined;
    const call = { name: reader.name, args: [], block: undefined };
    return this.ofSelves(reader.receivers, (lookup) => this.ofResult(call, file, lookup, modelValueOf(lookup)));
  }

  /** `Current.user` is mostly assigned a parameter. It is then taken for a User, unless another assignment shows otherwise. */
  private ofCurrentAttribute(current: Namespace, name: string): Outcome {
    const outcomes = valuesOfAttribute(this.program, current, name).map((origin) => this.of(origin));
    const model = modelNamed(this.program.graph, current, camelize(name));
    return agreed(model ? [{ kind: "record", model }, ...outcomes.filter(Boolean)] : outcomes);
  }
}

export function hasModels({ graph }: Program): boolean {
  return graph.namespaces.some((namespace) => railsNameOf(namespace) === "ActiveRecord::Base");
}

function inferReceiver(program: Program, use: CallUse): ModelValue | undefined {
  const { file, node, receivers, symbol } = use;
  if (receivers || !program.memo(hasModels, undefined)) return undefined;
  const inference = new Inference(program);
  const outcome = symbol
    ? inference.ofSymbolsReceiver(use)
    : inference.of(node.receiver && { file, node: node.receiver });
  return outcome === "nothing" ? undefined : outcome;
}

/**
 * The record or relation that a call is made on, where the code does not name its class but Rails makes it plain:
 * `Card.find(id).close`, `board.cards.recent`, or `@card.close` if `@card` only ever holds a Card.
 */
export function modelReceiving(program: Program, use: CallUse): ModelValue | undefined {
  return program.memo(inferReceiver, use);
}

/** The objects that get a call which is made on one of Rails' proxies. */
function receiversBehindProxy(program: Program, { file, node: { receiver }, symbol }: CallUse): Selves | undefined {
  if (symbol || receiver?.kind !== "call" || !mayGiveProxy(receiver.name)) return undefined;
  const owners = callAt(program, { file, node: receiver })?.receivers;
  const lookups = (owners ? concreteClasses(owners) : []).flatMap(
    (owner) => lookupBehindProxy(program.graph, owner, receiver.name) ?? [],
  );
  return lookups.length > 0 ? selvesIn(lookups, false) : undefined;
}

/** The receivers of a call, with those that Rails makes plain. */
export function likelyReceivers(program: Program, use: CallUse): Selves | undefined {
  const value = modelReceiving(program, use);
  if (!value) return use.receivers ?? receiversBehindProxy(program, use);
  // A relation has methods of its own, and is no class: it passes on only what the model itself defines.
  const isPassedOn = value.kind !== "relation" || writtenMethodFor(value, use.name) !== undefined;
  return isPassedOn ? selvesIn([lookupFor(value)], false) : undefined;
}
