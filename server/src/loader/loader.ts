import type { Activation, Cause } from "../graph/context";
import type { Gap } from "../graph/gap";
import type { Graph } from "../graph/graph";
import type { Namespace } from "../graph/namespace";
import type { Occurrence } from "../graph/trace";
import type { Value } from "../graph/value";
import type { NamespaceNode } from "../syntax/nodes";
import type { Outline } from "../syntax/outline";
import type { Site, SourceFile } from "../syntax/source-file";
import type { BodyRun } from "./bodies";
import { standardLibraryModel } from "./builtins/standard-library";
import type { Call } from "./call";
import type { Effect } from "./effects";
import type { Library } from "./library";
import type { LibraryModel } from "./library-model";
import type { ProjectIndex } from "./project-index";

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
  /** Set if edits will be few or none. It spares what `Loading.amend` needs. */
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
  /** What the current statement of a class body has done, while it is contained; and the time at which it began. */
  effects: Effect[] | undefined = undefined;
  since = 0;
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

/** What the parts of the loader share while they replay a program into a graph. */
export class Loader {
  run = new Run(undefined);
  /** Calls and files within one another, which together use up the JavaScript stack. */
  nesting = 0;
  /** It only orders what happens. */
  clock = 0;
  readonly files = new Map<SourceFile, "loading" | "loaded">();
  readonly faults: LoadFault[] = [];
  /** By the constant's name: the feature that `autoload` gave for it in each namespace. */
  readonly autoloads = new Map<string, Map<Namespace, { readonly feature: string; readonly site: Site }>>();
  /** By the name as it is written. */
  readonly unresolved = new Map<string, Namespace>();
  readonly unresolvedFeatures: { readonly feature: string; readonly site: Site }[] = [];
  /** The `spelling` of each of those. */
  readonly unresolvedSpellings = new Set<string>();
  /** Calls on a class or module that lacked the method. A file that loads later may still supply it. */
  postponed: { readonly call: Call<Namespace>; readonly at: Occurrence }[] = [];
  /** Classes whose superclass no declaration has named yet. */
  readonly implicitSuperclass = new Set<Namespace>();
  readonly bodies = new Map<NamespaceNode, BodyRun>();
  /** By name: the namespaces from which a method or constant was removed, or whose `autoload` of it has run. */
  readonly erased = new Map<string, Namespace[]>();
  /** The namespace of each gap that was left after all code had run. These gaps are the last of their namespaces. */
  readonly marked: Namespace[] = [];
  readonly globals = new Map<string, Value>();
  readonly models: readonly LibraryModel[];
  private readonly states = new Map<unknown, unknown>();

  constructor(
    readonly graph: Graph,
    readonly index: ProjectIndex,
    readonly options: LoadOptions,
  ) {
    this.models = [standardLibraryModel(), ...(options.models ?? [])];
  }

  /** What the model of a library keeps for this replay. `create` makes it on first use, and is its key. */
  state<T>(create: (loader: Loader) => T): T {
    if (!this.states.has(create)) this.states.set(create, create(this));
    return this.states.get(create) as T;
  }

  /** A record of something that happens now. */
  occurrence(site: Site): Occurrence {
    return { site, cause: this.run.cause, certain: this.run.certain, time: ++this.clock };
  }

  /** Leaves a gap after all code has run. */
  mark(namespace: Namespace, gap: Gap): void {
    namespace.gaps.push(gap);
    this.marked.push(namespace);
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
