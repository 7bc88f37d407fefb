import { dependOn } from "../dependencies";
import type { Node } from "../syntax/nodes";
import type { SourceFile } from "../syntax/source-file";
import { type ConstantReader, lookupLexical, lookupScoped } from "./constant-lookup";
import type { Scope } from "./context";
import { CORE_VERSION, createCoreNamespaces, furnishCore } from "./core";
import { noteBirth } from "./inheritance";
import { push } from "./journal/changes";
import { Lists } from "./journal/lists";
import type { Method, MethodBody, Visibility } from "./method";
import { type Constant, Namespace, type Origin } from "./namespace";
import { Trace } from "./trace";
import { Instance, UNKNOWN, type Value } from "./value";

const BUILTIN: MethodBody = { kind: "builtin" };

/** The classes and modules of a program as they stand when loading ends, and the trace of how they came about. */
export class Graph {
  readonly trace = new Trace();
  /** For a file that only one script or test loads, that script. A script maps to itself. */
  readonly scripts = new Map<SourceFile, SourceFile>();
  /** For each file, the files that it required. */
  readonly requires = new Lists<SourceFile, SourceFile>();
  /** Of those, the ones that it required outside any branch that we could not decide. */
  readonly certainRequires = new Lists<SourceFile, SourceFile>();
  readonly object: Namespace;
  readonly topLevel: Scope;
  /** `self` at the top level. */
  readonly main: Instance;
  private readonly coreByName = createCoreNamespaces();
  private readonly created = [...this.coreByName.values()];
  private readonly otherFiles: SourceFile[] = [];
  /** A method without source has the time 0, whenever it was made. */
  private readonly methodsByName = new Lists<string, Method>(({ time }) => time === 0);

  /** @param rubyVersion Such as `3.4.1`. */
  constructor(readonly rubyVersion: string = CORE_VERSION) {
    this.object = this.core("Object");
    this.topLevel = { namespace: this.object, outer: undefined };
    this.main = new Instance(this.object, true);
    furnishCore(this, this.coreByName);
  }

  /** Every class and module, in the order of creation. Singleton classes are reached through their objects. */
  get namespaces(): readonly Namespace[] {
    dependOn(this.created);
    return this.created;
  }

  /** The files that were loaded from libraries, and the strings that were evaluated. */
  get extraFiles(): readonly SourceFile[] {
    dependOn(this.otherFiles);
    return this.otherFiles;
  }

  /** Ruby 2 only warns of some uses of class variables for which Ruby 3 raises. */
  get isRuby2(): boolean {
    return Number.parseInt(this.rubyVersion) < 3;
  }

  /** One of Ruby's own classes or modules. */
  core(name: string): Namespace {
    const namespace = this.coreByName.get(name);
    if (!namespace) throw new Error(`the core table lacks ${name}`);
    return namespace;
  }

  createNamespace(
    kind: "class" | "module",
    origin: Origin,
    metaclass: Namespace = this.core(kind === "class" ? "Class" : "Module"),
  ): Namespace {
    const namespace = new Namespace(kind, origin, metaclass);
    noteBirth(namespace);
    push(this.created, namespace);
    return namespace;
  }

  addMethod(method: Method): void {
    method.owner.setMethod(method.name, method);
    this.methodsByName.add(method.name, method);
  }

  defineBuiltin(owner: Namespace, name: string, visibility: Visibility, body: MethodBody = BUILTIN): void {
    this.addMethod({
      name,
      owner,
      visibility,
      body,
      site: undefined,
      cause: undefined,
      certain: true,
      time: 0,
      replaced: undefined,
    });
  }

  /** Whether anything was ever defined under a name. */
  knowsMethod(name: string): boolean {
    return this.methodsByName.has(name);
  }

  /** Every definition of a name, oldest first, even those that were replaced or removed. */
  everNamed(name: string): readonly Method[] {
    return this.methodsByName.get(name) ?? [];
  }

  /** The methods of a name that are in force, whoever owns them. */
  methodsNamed(name: string): Method[] {
    return this.everNamed(name).filter(
      (method) =>
        method.owner.methods.get(name) === method &&
        method.body.kind !== "undefined" &&
        method.body.kind !== "inherited",
    );
  }

  /** The value of a constant for the code of one file. It differs only where scripts reuse a name. */
  valueFor(constant: Constant, file: SourceFile): Value {
    if (!constant.byScript) return constant.value;
    const script = this.scriptOf(file);
    return (script && constant.byScript.get(script)) ?? UNKNOWN;
  }

  scriptOf(file: SourceFile): SourceFile | undefined {
    return this.scripts.get(file.evaluatedAt ? file.evaluatedAt.file : file);
  }

  /** False for files that belong to different scripts or tests, which may never be in one process. */
  loadTogether(a: SourceFile, b: SourceFile): boolean {
    const [first, second] = [this.scriptOf(a), this.scriptOf(b)];
    return !first || !second || first === second;
  }

  /** What a constant such as `A::B` means in a scope, once everything is loaded. */
  resolveConstant(node: Node, scope: Scope, file: SourceFile): Value | undefined {
    if (node.kind === "root") return this.object;
    if (node.kind !== "constant") return undefined;
    const read: ConstantReader = (namespace, name) => {
      const constant = namespace.constants.get(name);
      return constant && this.valueFor(constant, file);
    };
    if (!node.scope) return lookupLexical(scope, node.name, this.object, read);
    const outer = this.resolveConstant(node.scope, scope, file);
    return outer?.type === "namespace" ? lookupScoped(outer, node.name, this.object, read) : undefined;
  }

  /** The class or module with a full name such as `A::B`, through constant aliases too. */
  namespaceNamed(name: string): Namespace | undefined {
    let current: Value | undefined = this.object;
    for (const part of name.replace(/^::/, "").split("::")) {
      current =
        current?.type === "namespace"
          ? lookupScoped(current, part, this.object, (each, key) => each.constants.get(key)?.value)
          : undefined;
    }
    return current?.type === "namespace" ? current : undefined;
  }
}
