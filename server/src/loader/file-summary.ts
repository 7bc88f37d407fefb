import { type CallNode, constantPath, literalName, type Node } from "../syntax/nodes";
import { RESHAPING_METHODS, SEND_METHODS } from "../syntax/reshaping";
import type { SourceFile } from "../syntax/source-file";
import { forEachChild } from "../syntax/walk";

export interface Declaration {
  readonly name: string;
  /** The full name of the namespace that it goes into; empty for the top level. */
  readonly parent: string;
  readonly node: Node;
  /** False for one of the readings of a compact name: inside `module A`, `class B::C` may be `A::B::C` or `B::C`. */
  readonly sure: boolean;
}

export interface Requirement {
  readonly feature: string;
  readonly relative: boolean;
}

/** What can be said of a file before it runs, which decides when it should. */
export interface FileSummary {
  readonly declarations: readonly Declaration[];
  readonly requirements: readonly Requirement[];
  /** Whether its top level does something beside declaring and requiring. */
  readonly executes: boolean;
}

const LOADING_METHODS = new Set(["require", "require_relative", "require_dependency", "autoload", "load"]);
const summaries = new WeakMap<SourceFile, FileSummary>();

function join(outer: string, inner: string): string {
  return outer && inner ? `${outer}::${inner}` : outer || inner;
}

function requirementOf(call: CallNode): Requirement | undefined {
  const argument = LOADING_METHODS.has(call.name) ? call.args[call.name === "autoload" ? 1 : 0] : undefined;
  const feature = literalName(argument);
  if (feature !== undefined) return { feature, relative: call.name === "require_relative" };
  if (argument?.kind !== "call" || argument.name !== "expand_path") return undefined;
  // File.expand_path("../helper", __FILE__) and File.expand_path("helper", __dir__)
  const path = literalName(argument.args[0]);
  return path === undefined ? undefined : { feature: argument.args[1]?.kind === "file" ? `x/../${path.replace("../", "")}` : path, relative: true };
}

function executes(node: Node): boolean {
  switch (node.kind) {
    case "class": case "module": case "singleton-class": case "def": case "alias": case "unparsed": return false;
    case "assign": return node.target.kind !== "constant";
    case "if": return node.then.some(executes) || node.otherwise.some(executes);
    case "sequence": return node.items.some(executes);
    case "begin": return node.body.some(executes);
    case "call": return !(LOADING_METHODS.has(node.name) || RESHAPING_METHODS.has(node.name) || SEND_METHODS.has(node.name));
    default: return true;
  }
}

function summarise(file: SourceFile): FileSummary {
  const declarations: Declaration[] = [];
  const requirements: Requirement[] = [];
  let scopes = [""];

  function declare(subject: Node, node: Node): string | undefined {
    const path = constantPath(subject);
    if (path === undefined || subject.kind !== "constant") return undefined;
    const qualifier = path.slice(0, Math.max(path.lastIndexOf("::"), 0));
    const bases = path.startsWith("::") ? [""] : qualifier ? scopes : scopes.slice(0, 1);
    const parents = bases.map((base) => join(base, qualifier.replace(/^::/, "")));
    for (const parent of parents) declarations.push({ name: subject.name, parent, node, sure: parents.length === 1 });
    return join(parents[0] ?? "", subject.name);
  }

  function visit(node: Node): void {
    if (node.kind === "class" || node.kind === "module") {
      const name = declare(node.subject, node);
      const outer = scopes;
      if (name === undefined) return;
      scopes = [name, ...outer];
      node.body.forEach(visit);
      scopes = outer;
    } else if (node.kind === "assign") {
      declare(node.target, node);
    } else if (node.kind === "call") {
      const requirement = requirementOf(node);
      if (requirement) requirements.push(requirement);
    } else if (node.kind !== "singleton-class") {
      forEachChild(node, visit);
    }
  }

  const { body } = file.unit(0);
  body.forEach(visit);
  return { declarations, requirements, executes: body.some(executes) };
}

/** It depends on the file's top level alone, which no edit changes while the file object lasts. */
export function summaryOf(file: SourceFile): FileSummary {
  let summary = summaries.get(file);
  if (!summary) summaries.set(file, (summary = summarise(file)));
  return summary;
}
