import type { Scope } from "../../graph/context";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace, Verb } from "../../graph/namespace";
import { HOOK_NAMES, isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { type Body, bodyOf } from "./body";
import { type BodyChange, editsFor } from "./changes";
import type { Code } from "./code";
import type { Edits } from "./edits";
import { belowMixins, homeOf, scopeOf } from "./modules";

/** What the code that goes into a hook needs to know of it. */
export interface Hook {
  /** The hook's parameter, or `self` in a Concern's block. */
  readonly host: string;
  /** For `referenceTo` and `referenceWithin`: a hook may be written outside its module. */
  readonly scope: Scope;
}

export interface HookAddition {
  readonly module: Namespace;
  readonly verb: Verb;
  readonly write: (hook: Hook) => Code | undefined;
  /** Where the code goes in a hook that exists. `start`, the default, is below an opening `super`. */
  readonly at?: "start" | "end";
  /** A new hook goes into the body of the module that holds this site. */
  readonly near?: Site;
}

/** `base.extend(X)`, or `extend X` where `self` is the host. */
export function callOnHost({ host }: Hook, method: string, argument: string): string {
  return host === "self" ? `${method} ${argument}` : `${host}.${method}(${argument})`;
}

/** Code that runs as if it stood in the host's body. */
export function inHostBody({ host }: Hook, code: Code): Code {
  return host === "self" ? code : [`${host}.class_eval do`, code, "end"];
}

/** The body of the module's own hook or Concern block. Null if it has one that we cannot add to. */
function existingHook(
  program: Program,
  module: Namespace,
  name: string,
): { body: Body; host: string } | null | undefined {
  const block = program.graph.trace.concerns.get(module)?.blocks.get(name)?.block;
  if (block) return block.type === "closure" ? { body: bodyOf(block.site), host: "self" } : null;
  const method = module.singleton.methods.get(name);
  if (!method) return undefined;
  const site =
    method.body.kind === "def" ? method.body.site : method.body.kind === "block" ? method.body.closure.site : undefined;
  // A hook that a macro defined is shared with every other module that calls the macro.
  if (!site || method.cause) return null;
  const [parameter] = (site.node.kind === "def" ? site.file.unit(site.node.unit) : site.node).parameters;
  return parameter?.role === "required" || parameter?.role === "optional"
    ? { body: bodyOf(site), host: parameter.name }
    : null;
}

/** The change that `addToHook` makes, to combine with others in `editsFor`. */
export function hookChange(
  program: Program,
  { module, verb, write, at = "start", near }: HookAddition,
): BodyChange | undefined {
  const name = HOOK_NAMES[verb];
  const existing = existingHook(program, module, name);
  if (existing === null) return undefined;
  const asBlock = isConcern(module) && verb !== "extend";
  const concernSite = asBlock
    ? module.singleton.mixins.find(({ mixin }) => mixin.name === "ActiveSupport::Concern")?.site
    : undefined;
  const body = existing?.body ?? homeOf(module, concernSite ?? near);
  const scope = body && scopeOf(program, body);
  const code = scope && write({ host: existing?.host ?? (asBlock ? "self" : "base"), scope });
  if (!body || !code) return undefined;
  if (!existing) {
    const inherited = findMethod(module.singleton, name);
    const cutsOff =
      (inherited !== undefined && inherited.owner.origin !== "core") ||
      module.singleton.segment.some(({ origin }) => origin === "unresolved");
    return belowMixins(
      body,
      asBlock ? [`${name} do`, code, "end"] : [`def self.${name}(base)`, cutsOff ? ["super", ...code] : code, "end"],
    );
  }
  const [first] = body.statements;
  if (at === "end" && !body.statements.some((statement) => contains(statement, ({ kind }) => kind === "return")))
    return { body, kind: "end", code };
  return first?.kind === "super" ? { body, kind: "after", statement: first, code } : { body, kind: "start", code };
}

/** Adds code to a module's `included`, `extended` or `prepended` hook, in whichever file that is, and makes the hook if there is none. */
export function addToHook(program: Program, addition: HookAddition): Edits {
  return editsFor([hookChange(program, addition)]);
}
