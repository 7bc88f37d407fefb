import { type CallNode, constantPath, literalName, type Node } from "../syntax/nodes";
import { RESHAPING_METHODS, SEND_METHODS } from "../syntax/reshaping";
import type { SourceFile } from "../syntax/source-file";
import { forEachChild } from "../syntax/walk";
import { besideFile, isHomeOf, isNamedAfter, namespacesOfFolders } from "./file-names";

export interface Declaration {
  readonly file: SourceFile;
  readonly name: string;
  /** The full name of the namespace that it goes into; empty for the top level. */
  readonly parent: string;
  readonly node: Node;
  /** False for one of the readings of a compact name: inside `module A`, `class B::C` may be `A::B::C` or `B::C`. */
  readonly sure: boolean;
  /** Whether the file is the one for this constant, by its name. */
  readonly isHome: boolean;
}

/** What can be said of a file before it runs, which decides when it should. */
export interface FileSummary {
  readonly declarations: readonly Declaration[];
  /** Namespaces that the folders of the file stand for. */
  readonly impliedModules: readonly string[];
  /** The features that it requires. One that lies beside it is an absolute path. */
  readonly requirements: readonly string[];
  /** Whether its top level does something beside declaring and requiring. */
  readonly executes: boolean;
}

const LOADING_METHODS = new Set(["require", "require_relative", "require_dependency", "autoload", "load"]);
const summaries = new WeakMap<SourceFile, FileSummary>();

function join(outer: string, inner: string): string {
  return outer && inner ? `${outer}::${inner}` : outer || inner;
}

function requirementOf(file: SourceFile, call: CallNode): string | undefined {
  const argument = LOADING_METHODS.has(call.name) ? call.args[call.name === "autoload" ? 1 : 0] : undefined;
  const feature = literalName(argument);
  if (feature !== undefined) return call.name === "require_relative" ? besideFile(file, feature) : feature;
  if (argument?.kind !== "call" || argument.name !== "expand_path") return undefined;
  // File.expand_path("../helper", __FILE__) and File.expand_path("helper", __dir__)
  const path = literalName(argument.args[0]);
  return path === undefined
    ? undefined
    : besideFile(file, argument.args[1]?.kind === "file" ? `x/../${path.replace("../", "")}` : path);
}

/** A macro such as `concern :Billing do ... end` declares the constant that its file is named after. */
function constantNamedBy({ receiver, block, args: [first] }: CallNode): string | undefined {
  return !receiver && block && first?.kind === "symbol" && /^\p{Lu}/u.test(first.text) ? first.text : undefined;
}

function executes(node: Node): boolean {
  switch (node.kind) {
    case "class":
    case "module":
    case "singleton-class":
    case "def":
    case "alias":
    case "unparsed":
      return false;
    case "assign":
      return node.target.kind !== "constant";
    case "if":
      return node.then.some(executes) || node.otherwise.some(executes);
    case "sequence":
      return node.items.some(executes);
    case "begin":
      return node.body.some(executes);
    case "call":
      return !(LOADING_METHODS.has(node.name) || RESHAPING_METHODS.has(node.name) || SEND_METHODS.has(node.name));
    default:
      return true;
  }
}

function summarise(file: SourceFile): FileSummary {
  const declarations: Declaration[] = [];
  const requirements: string[] = [];
  const impliedModules: string[] = [];
  let scopes = [""];

  function declare(subject: Node, node: Node): string | undefined {
    const path = constantPath(subject);
    if (path === undefined || subject.kind !== "constant") return undefined;
    const qualifier = path.slice(0, Math.max(path.lastIndexOf("::"), 0));
    const bases = path.startsWith("::") ? [""] : qualifier ? scopes : scopes.slice(0, 1);
    const parents = bases.map((base) => join(base, qualifier.replace(/^::/, "")));
    for (const parent of parents) {
      declarations.push({
        file,
        name: subject.name,
        parent,
        node,
        sure: parents.length === 1,
        isHome: isHomeOf(file, subject.name, parent),
      });
      if (node.kind !== "assign" && subject.scope)
        impliedModules.push(...namespacesOfFolders(file, subject.name, parent));
    }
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
      const requirement = requirementOf(file, node);
      if (requirement !== undefined) requirements.push(requirement);
      const name = constantNamedBy(node);
      if (name !== undefined && isNamedAfter(file, name))
        declarations.push({ file, name, parent: scopes[0] ?? "", node, sure: false, isHome: true });
    } else if (node.kind !== "singleton-class" && node.kind !== "block" && node.kind !== "lambda") {
      forEachChild(node, visit);
    }
  }

  const { body } = file.unit(0);
  body.forEach(visit);
  return { declarations, impliedModules, requirements, executes: body.some(executes) };
}

export function summaryOf(file: SourceFile): FileSummary {
  file.dependOnText();
  let summary = summaries.get(file);
  if (!summary) summaries.set(file, (summary = summarise(file)));
  return summary;
}

/** For a file whose statements an edit has replaced. */
export function renewSummary(file: SourceFile): FileSummary {
  summaries.delete(file);
  return summaryOf(file);
}
