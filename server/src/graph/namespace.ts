import { dependOn, isWatched } from "../dependencies";
import type { Site, SourceFile } from "../syntax/source-file";
import type { Cause } from "./context";
import type { Gap } from "./gap";
import { inherit, noteBirth, reparent } from "./inheritance";
import { assignField, push, put } from "./journal/changes";
import { now } from "./journal/recording";
import { Table } from "./journal/table";
import type { Method } from "./method";
import { NameTable } from "./name-table";
import { ask, DECLARATIONS, GAPS, IDENTITY } from "./questions";
import type { Instance, Value } from "./value";

export type Verb = "include" | "extend" | "prepend";

/** One `include`, `extend` or `prepend` that took place. */
export interface Mixing {
  /** As written: `X.extend M` is `extend`, and `class << X; include M; end` is `include`. */
  readonly verb: Verb;
  /** Whose ancestors gained the mixin. For `extend`, a singleton class. */
  readonly host: Namespace;
  readonly mixin: Namespace;
  /** The call; Ruby's own mixins have none. */
  readonly site: Site | undefined;
  readonly cause: Cause | undefined;
  /** False if it happened under a condition that we could not decide. */
  readonly certain: boolean;
  readonly time: number;
}

/**
 * An entry in the part of an ancestor chain that one class or module owns. As in Ruby, a module to which
 * something is prepended has two: a `head`, then what is prepended, then its `body`, which holds the methods.
 */
export interface Link {
  readonly namespace: Namespace;
  part: "head" | "body";
  /** For a head, its body. `ancestors` lists the links that have none. */
  body: Link | undefined;
  /** How the module got into this chain; undefined for the owner's own links. */
  readonly mixing: Mixing | undefined;
  /** The same entry in the chain of the mixin that brought it along. */
  readonly copyOf: Link | undefined;
  /** The mixing that put it there, which may be a later one into a module of the chain. */
  readonly madeBy: Mixing | undefined;
}

/** A link to a module in the chain of another namespace. */
export interface Copy {
  readonly host: Namespace;
  readonly link: Link;
}

export interface Constant {
  value: Value;
  readonly site: Site | undefined;
  /** When it was set, on the same clock as `Mixing.time`. */
  readonly time: number;
  /** Set if scripts that never load together each define this name: the value for each of them. */
  byScript?: ReadonlyMap<SourceFile, Value>;
}

/**
 * `core`: Ruby's own. `source`: made by code that we read. `implied`: needed by a folder or a compact name, or
 * modelled by us, with no declaration. `unresolved`: a constant that no file defines, of which we know only the name.
 */
export type Origin = "core" | "source" | "implied" | "unresolved";

const NO_CONSTANTS: ReadonlyMap<string, Constant> = new Map();

/** What a namespace is. It changes only where a stand-in turns out to be real, and where an anonymous one gets its name. */
type Identity = "name" | "parent" | "kind" | "origin" | "metaclass";

/** A class, a module or a singleton class. Loading writes to it through its methods, which keep the journal. */
export class Namespace {
  readonly type = "namespace";
  /** The recording in which it was made. A singleton class is as old as its class, whenever it is first needed. */
  readonly born: number;
  /** Set once the code that made it is no part of the load any more. */
  isDiscarded = false;
  /** The full name; undefined while it is anonymous, and for a singleton class. */
  name: string | undefined = undefined;
  /** The namespace whose constant first named it. */
  parent: Namespace | undefined = undefined;
  private readonly sites: Site[] = [];
  /** For a singleton class, the next in its chain: the superclass's singleton class, or the object's class. */
  superclass: Namespace | undefined = undefined;

  // Outside graph/, these are read through the getters below, which say what a fact depends on.
  readonly storedSubclasses: Namespace[] = [];
  storedSingleton: Namespace | undefined = undefined;
  storedLinks: Link[] = [ownLink(this)];
  storedSegment: readonly Namespace[] = [this];
  readonly storedCopies: Copy[] = [];
  /** Also the key of `links` and `segment`. */
  readonly storedMixins: Mixing[] = [];
  /** Also the key of `copies`, and of whether a chain has this module. */
  readonly storedHosts: Mixing[] = [];
  readonly storedGaps: Gap[] = [];
  /** The key of its having no singleton class. */
  noSingleton: object | undefined = undefined;

  readonly methods: ReadonlyMap<string, Method> = new NameTable();
  /** The `bitOf` each name in `methods`. Most ancestors can be passed over on this alone. */
  methodBits = 0;
  /** Half of all namespaces are singleton classes, and hardly any of those has a constant. */
  private constantTable: NameTable<Constant> | undefined = undefined;
  /** The names of the methods and constants that it has lost at some time, in this load or an earlier one. */
  private erased: Set<string> | undefined = undefined;
  private ivarTable: Map<string, Value> | undefined = undefined;
  private classVariableTable: Map<string, Value> | undefined = undefined;

  /**
   * @param metaclass The class of the namespace as an object: Class, Module, or a subclass of Module.
   * @param attached For a singleton class, the object that it belongs to.
   */
  constructor(
    public kind: "class" | "module" | "singleton",
    public origin: Origin,
    public metaclass: Namespace | undefined,
    readonly attached?: Namespace | Instance,
  ) {
    this.born = attached?.type === "namespace" ? attached.born : now;
  }

  /** Every `class`, `module` or `class <<` that opens it, or the call that made it. */
  get declarations(): readonly Site[] {
    if (this.born !== now) ask(this, DECLARATIONS);
    dependOn(this.sites);
    return this.sites;
  }

  get subclasses(): readonly Namespace[] {
    dependOn(this.storedSubclasses);
    if (this.attached?.type === "namespace") dependOn(this.attached.storedSubclasses);
    return this.storedSubclasses;
  }

  get singletonIfAny(): Namespace | undefined {
    if (!this.storedSingleton && isWatched()) dependOn((this.noSingleton ??= {}));
    return this.storedSingleton;
  }

  /** Its own part of the ancestor chain: all that comes before the superclass. */
  get links(): readonly Link[] {
    dependOn(this.storedMixins);
    return this.storedLinks;
  }

  /** The namespaces that `ancestors` lists for those links. */
  get segment(): readonly Namespace[] {
    dependOn(this.storedMixins);
    return this.storedSegment;
  }

  /** What was mixed into it. */
  get mixins(): readonly Mixing[] {
    dependOn(this.storedMixins);
    return this.storedMixins;
  }

  /** For a module, each link to it in another's chain, oldest first. A host may come up more than once. */
  get copies(): readonly Copy[] {
    dependOn(this.storedHosts);
    return this.storedCopies;
  }

  /** Where it was mixed in. */
  get hosts(): readonly Mixing[] {
    dependOn(this.storedHosts);
    return this.storedHosts;
  }

  get gaps(): readonly Gap[] {
    dependOn(this.storedGaps);
    return this.storedGaps;
  }

  get constants(): ReadonlyMap<string, Constant> {
    return this.constantTable ?? (isWatched() ? (this.constantTable = new NameTable()) : NO_CONSTANTS);
  }

  /** Its own `@ivars` when loading ended. */
  get ivars(): Map<string, Value> {
    return (this.ivarTable ??= new Table(this.born));
  }

  /** The `@@vars` that it owned when loading ended. Methods may set more. */
  get classVariables(): Map<string, Value> {
    return (this.classVariableTable ??= new Table(this.born, this));
  }

  /** One of its own constants, for the loader. */
  constant(name: string): Constant | undefined {
    ask(this, name);
    return this.constants.get(name);
  }

  /** Undefined removes it. */
  setConstant(name: string, constant: Constant | undefined): void {
    this.write((this.constantTable ??= new NameTable()), name, constant);
  }

  /** Undefined removes it. */
  setMethod(name: string, method: Method | undefined): void {
    this.methodBits |= bitOf(name);
    this.write(this.methods, name, method);
  }

  addGap(gap: Gap): void {
    if (this.born === now) this.storedGaps.push(gap);
    else push(this.storedGaps, gap, this, GAPS);
  }

  addDeclaration(site: Site): void {
    if (this.born === now) this.sites.push(site);
    else push(this.sites, site, this, DECLARATIONS);
  }

  /** Changes what it is, when other code may have seen it already. */
  become<F extends Identity>(field: F, value: Namespace[F]): void {
    if (this.born === now) (this as Namespace)[field] = value;
    else if (this[field] !== value) assignField<Namespace, F>(this, field, value, this, IDENTITY);
  }

  /** Notes that a name, which may be that of an `autoload`, has meant something here and no longer does. */
  erase(name: string): void {
    (this.erased ??= new Set()).add(name);
  }

  /** Whether it has a method, constant or `@@x` of a name, or may have had one earlier. */
  mayHaveHad(name: string): boolean {
    if (name.startsWith("@@")) return this.classVariableTable !== undefined;
    return this.methods.has(name) || this.constants.has(name) || this.erased?.has(name) === true;
  }

  ownsClassVariable(name: string): boolean {
    dependOn(name);
    return this.classVariableTable?.has(name) ?? false;
  }

  get singleton(): Namespace {
    if (this.storedSingleton) return this.storedSingleton;
    const singleton = (this.storedSingleton = new Namespace(
      "singleton",
      this.origin === "core" ? "core" : "source",
      this.kind === "module" ? this.metaclass?.metaclass : this.metaclass,
      this,
    ));
    reparent(singleton, this.superclass ? this.superclass.singleton : this.metaclass);
    return singleton;
  }

  /** As Ruby prints it, without addresses: `Order`, `#<Class:Order>`, `#<Module>`. */
  get label(): string {
    if (this.attached)
      return `#<Class:${this.attached.type === "namespace" ? this.attached.label : `#<${this.attached.instanceOf.label}>`}>`;
    return this.name ?? `#<${this.metaclass?.label ?? "Class"}>`;
  }

  /** The last part of its name. */
  get simpleName(): string | undefined {
    return this.name?.slice(this.name.lastIndexOf(":") + 1);
  }

  inheritFrom(superclass: Namespace): void {
    inherit(this, superclass);
  }

  private write<T>(table: ReadonlyMap<string, T>, name: string, value: T | undefined): void {
    const map = table as Map<string, T>;
    if (value === undefined) this.erase(name);
    if (this.born !== now) put(map, name, value, this);
    else if (value === undefined) map.delete(name);
    else map.set(name, value);
  }
}

function ownLink(namespace: Namespace): Link {
  return { namespace, part: "body", body: undefined, mixing: undefined, copyOf: undefined, madeBy: undefined };
}

/** One of 30 bits, which a name always has. */
export function bitOf(name: string): number {
  return (
    1 <<
    ((name.length * 7 +
      name.charCodeAt(0) * 3 +
      name.charCodeAt(name.length >> 1) * 5 +
      name.charCodeAt(name.length - 1) * 11) %
      30)
  );
}

export function singletonOf(object: Namespace | Instance): Namespace {
  if (object.type === "namespace") return object.singleton;
  if (object.singletonIfAny) return object.singletonIfAny;
  const singleton = new Namespace("singleton", "source", object.instanceOf.metaclass, object);
  noteBirth(singleton);
  singleton.inheritFrom(object.instanceOf);
  return (object.singletonIfAny = singleton);
}

/** Where the lookup of a method called on this object starts. */
export function classOf(object: Namespace | Instance): Namespace {
  return object.type === "namespace" ? object.singleton : (object.singletonIfAny ?? object.instanceOf);
}

/** For the singleton class of a class or module, that class or module. */
export function attachedNamespace(namespace: Namespace): Namespace | undefined {
  return namespace.attached?.type === "namespace" ? namespace.attached : undefined;
}
