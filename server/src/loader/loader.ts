import type { Activation, Cause } from "../graph/context";
import type { Graph } from "../graph/graph";
import { put } from "../graph/journal/changes";
import { timed } from "../graph/journal/recording";
import { Table } from "../graph/journal/table";
import type { Namespace } from "../graph/namespace";
import type { Occurrence } from "../graph/trace";
import type { Value } from "../graph/value";
import type { BodyNode } from "../syntax/body-edit";
import type { Node } from "../syntax/nodes";
import type { Outline } from "../syntax/outline";
import type { Site, SourceFile } from "../syntax/source-file";
import type { BodyRun } from "./bodies";
import { standardLibraryModel } from "./builtins/standard-library";
import type { Call } from "./call";
import type { Library } from "./library";
import type { LibraryModel } from "./library-model";
import { declarersIn } from "./on-demand";
import type { ProjectIndex } from "./project-index";
import { Journal } from "./rerun/journal";

export interface LoadOptions {
  /** The project's folders: absolute, with forward slashes. */
  readonly roots: readonly string[];
  /** Outlines a string that the code evaluates, as in `class_eval <<~RUBY`. */
  readonly outline: (source: string) => Outline;
  readonly library?: Library;
  /** The version of Ruby that the project pins. Default: that of the core table. */
  readonly rubyVersion?: string;
  /** What is known of particular libraries beside their source. */
  readonly models?: readonly LibraryModel[];
  /** Set if edits will be few or none. It spares the journal that `Loading.edit` needs. */
  readonly once?: boolean;
}

/** A file whose replay had to be given up. */
export interface LoadFault {
  readonly path: string;
  readonly message: string;
}

export interface Jump {
  readonly kind: "return" | "next" | "break";
  readonly value: Value;
  /** The method call that a `return` leaves. */
  readonly activation: Activation | undefined;
}

/** A variable's value before a branch that may not be taken assigned it. */
export interface Overwrite {
  readonly table: Map<string, Value>;
  readonly name: string;
  readonly value: Value | undefined;
}

/** Why a file runs now: its turn came, the code requires it, or it declares a constant that is needed. */
export type LoadReason = "turn" | "required" | "demanded";

/** The state of the replay of one file. A file that it requires gets a new one. */
export class Run {
  cause: Cause | undefined = undefined;
  depth = 0;
  /** Set while a `return`, `next` or `break` is on its way out. */
  jump: Jump | undefined = undefined;
  /** Jumps that were made under an undecided condition. The code after them may not run. */
  possibleJumps: Jump[] = [];
  /** How many undecided conditions surround the current code, and how many of those we take to be false. */
  doubts = 0;
  unlikely = 0;
  overwrites: Overwrite[] | undefined = undefined;
  /** The statement that runs as a step of the journal. */
  statement: Node | undefined = undefined;
  /** False once a statement has had a say in whether the next ones run, or has failed. */
  isPlain = true;
  steps = 0;
  /** The step at which the current outermost call runs out. */
  deadline = 0;

  /** @param reason `demanded` if a constant was needed, here or further out: the order of files is then our own invention. */
  constructor(
    readonly file: SourceFile | undefined,
    readonly reason: LoadReason = "turn",
  ) {}

  get certain(): boolean {
    return this.doubts === 0 && this.possibleJumps.length === 0;
  }
}

/** What `autoload` was given for a constant. */
export interface Autoload {
  readonly feature: string;
  readonly site: Site;
}

/** A call on a class or module that lacked the method. A file that loads later may still supply it. */
export interface Postponed {
  readonly call: Call<Namespace>;
  readonly at: Occurrence;
}

/**
 * What the parts of the loader share while they replay a program into a graph. All that outlasts one statement is
 * written through graph/journal/, so that an edit can take it back.
 */
export class Loader {
  run = new Run(undefined);
  /** Calls and files within one another, which together use up the JavaScript stack. */
  nesting = 0;
  /** It only orders what happens. */
  clock = 0;
  readonly files = new Table<SourceFile, "loading" | "loaded">();
  readonly faults: readonly LoadFault[] = [];
  /** Set by a fault that was no limit of ours, such as a full stack. It may have left the journal half written. */
  hasCrashed = false;
  /** Every name that `autoload` has been given. */
  readonly autoloadedNames = new Table<string, true>();
  private readonly autoloads = new WeakMap<Namespace, Map<string, Autoload>>();
  /** By the name as it is written. */
  readonly unresolved = new Table<string, Namespace>();
  readonly unresolvedFeatures: readonly { readonly feature: string; readonly site: Site }[] = [];
  /** The `spelling` of each of those. */
  readonly unresolvedSpellings = new Table<string, true>();
  readonly postponed: readonly Postponed[] = [];
  /** Classes whose superclass no declaration has named yet. */
  readonly implicitSuperclass = new Table<Namespace, true>();
  readonly globals = new Table<string, Value>();
  readonly journal: Journal | undefined;
  readonly bodies = new WeakMap<BodyNode, BodyRun>();
  readonly models: readonly LibraryModel[];
  private readonly states = new Map<unknown, unknown>();

  constructor(
    readonly graph: Graph,
    public index: ProjectIndex,
    readonly options: LoadOptions,
  ) {
    this.models = [standardLibraryModel(), ...(options.models ?? [])];
    const mayLoad = (namespace: Namespace, name: string): boolean =>
      this.autoloadsOf(namespace)?.has(name) === true || declarersIn(this, namespace, name).length > 0;
    this.journal = options.once ? undefined : new Journal(this, mayLoad);
  }

  /** Its reader must `ask` the namespace for the name. */
  autoloadsOf(namespace: Namespace): ReadonlyMap<string, Autoload> | undefined {
    return this.autoloads.get(namespace);
  }

  /** Undefined removes it. */
  setAutoload(namespace: Namespace, name: string, autoload: Autoload | undefined): void {
    const table = this.autoloads.get(namespace) ?? new Map<string, Autoload>();
    this.autoloads.set(namespace, table);
    if (autoload) this.autoloadedNames.set(name, true);
    else namespace.erase(name);
    put(table, name, autoload, namespace);
  }

  /** What the model of a library keeps for this replay, in a `Table` if it changes. `create` makes it on first use, and is its key. */
  state<T>(create: (loader: Loader) => T): T {
    if (!this.states.has(create)) this.states.set(create, create(this));
    return this.states.get(create) as T;
  }

  /**
   * Does some work for a subject as a step of its own. When the code around it runs again, the step is kept if its
   * `inputs` are the same objects, and if nothing that it read through the journal has changed.
   */
  step(subject: object, inputs: readonly unknown[], work: () => void): void {
    if (this.journal) this.journal.nest({ subject, inputs }, work);
    else work();
  }

  /** A record of something that happens now. */
  occurrence<const T extends object>(site: Site, details: T): Occurrence & T {
    return timed({ site, cause: this.run.cause, certain: this.run.certain, time: ++this.clock, ...details });
  }

  /** Runs code on behalf of a cause that is no method call. */
  because<T>(cause: Omit<Cause, "outer" | "method">, work: () => T): T {
    const { run } = this;
    const outer = run.cause;
    run.cause = { ...cause, method: undefined, outer };
    const result = work();
    run.cause = outer;
    return result;
  }
}
