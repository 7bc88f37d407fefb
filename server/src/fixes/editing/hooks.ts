import type { TextEdit } from "../../evidence/finding";
import type { Scope } from "../../graph/context";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace, Verb } from "../../graph/namespace";
import { codeOf } from "../../semantics/code/method-code";
import { HOOK_NAMES, isConcern } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Node, ParameterNode } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import { type Body, bodyOf } from "./body";
import type { BodyChange } from "./changes";
import type { Code } from "./code";
import { replace } from "./edits";
import { isKeyword } from "./keywords";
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

const HOST_NAMES = ["base", "host", "includer"];

interface ExistingHook {
  readonly body: Body;
  readonly host: string;
  /** They give a parameter such as `_` a name, now that it is used. */
  readonly renames: readonly TextEdit[];
}

/** A name for a hook's parameter that means nothing else in some code. */
export function freeHostName(code: Node | undefined, wanted: readonly string[] = []): string | undefined {
  const isNamed = (node: Node, name: string): boolean =>
    (node.kind === "local" || node.kind === "parameter" || (node.kind === "call" && node.style === "bare")) &&
    node.name === name;
  return [...wanted, ...HOST_NAMES].find((name) => !code || !contains(code, (node) => isNamed(node, name)));
}

/** A hook's parameter under a name that code may use: `_base` becomes `base`. */
export function namedParameter(
  { file, node }: Site,
  { name, start }: ParameterNode,
): Pick<ExistingHook, "host" | "renames"> {
  const isUsed = contains(node, (each) => each.kind === "local" && each.name === name);
  const unmarked = /^_[a-z]/.test(name) && !isKeyword(name.slice(1)) ? [name.slice(1)] : [];
  const host = name.startsWith("_") && !isUsed ? freeHostName(node, unmarked) : undefined;
  if (!host) return { host: name, renames: [] };
  return { host, renames: [replace(file, { start, end: start + name.length }, host)] };
}

export function hookOfMethod(method: Method): ExistingHook | undefined {
  const code = codeOf(method);
  const [parameter] = code?.node.parameters ?? [];
  // A hook that a macro defined is shared with every other module that calls the macro.
  if (!code || method.cause || method.body.kind === "alias") return undefined;
  if (parameter?.role !== "required" && parameter?.role !== "optional") return undefined;
  const body = bodyOf(method.body.kind === "def" ? method.body.site : code);
  return { body, ...namedParameter(code, parameter) };
}

/** The module's own hook or Concern block: `"none"` if it has neither, and undefined if we cannot add to it. */
function existingHook(program: Program, module: Namespace, name: string): ExistingHook | "none" | undefined {
  const block = program.graph.trace.concerns.get(module)?.blocks.get(name)?.block;
  if (block) return block.type === "closure" ? { body: bodyOf(block.site), host: "self", renames: [] } : undefined;
  const method = module.singleton.methods.get(name);
  return method ? hookOfMethod(method) : "none";
}

function newHook(program: Program, { module, verb, write, near }: HookAddition): BodyChange | undefined {
  const name = HOOK_NAMES[verb];
  const asBlock = isConcern(module) && verb !== "extend";
  const body = homeOf(module, (asBlock ? concernSiteOf(module) : undefined) ?? near);
  const scope = body && scopeOf(program, body);
  const code = scope && write({ host: asBlock ? "self" : "base", scope });
  if (!body || !code) return undefined;
  if (asBlock) return belowMixins(body, [`${name} do`, code, "end"]);
  const inherited = findMethod(module.singleton, name);
  const mayInherit = module.singleton.segment.some(({ origin }) => origin === "unresolved");
  const needsSuper = mayInherit || (inherited !== undefined && inherited.owner.origin !== "core");
  return belowMixins(body, [`def self.${name}(base)`, needsSuper ? ["super", ...code] : code, "end"]);
}

/** The `extend ActiveSupport::Concern` of a module. */
export function concernSiteOf(module: Namespace): Site | undefined {
  return module.singleton.mixins.find(({ mixin }) => mixin.name === "ActiveSupport::Concern")?.site;
}

/** Adds code to a module's `included`, `extended` or `prepended` hook, in whichever file that is, or makes the hook. */
export function hookChange(program: Program, addition: HookAddition): BodyChange | undefined {
  const { module, verb, write, at = "start" } = addition;
  const existing = existingHook(program, module, HOOK_NAMES[verb]);
  if (existing === "none") return newHook(program, addition);
  const scope = existing && scopeOf(program, existing.body);
  const code = scope && write({ host: existing.host, scope });
  if (!code) return undefined;
  const { body, renames: along } = existing;
  const [first] = body.statements;
  const mayReturn = body.statements.some((statement) => contains(statement, ({ kind }) => kind === "return"));
  if (at === "end" && !mayReturn) return { body, along, kind: "end", code };
  if (first?.kind === "super") return { body, along, kind: "after", statement: first, code };
  return { body, along, kind: "start", code };
}
