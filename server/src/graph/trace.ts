import type { NoteChange } from "../dependencies";
import type { BlockNode, Node } from "../syntax/nodes";
import { type Site, type SourceFile, visibleSite } from "../syntax/source-file";
import type { Cause, Context } from "./context";
import { Lists } from "./journal/lists";
import { Log } from "./journal/log";
import { Table } from "./journal/table";
import { Tally } from "./journal/tally";
import type { Method } from "./method";
import type { Mixing, Namespace, Verb } from "./namespace";
import type { ArrayValue, HashValue, Instance, Value } from "./value";

/** What every record of the trace has. */
export interface Occurrence {
  readonly site: Site;
  readonly cause: Cause | undefined;
  /** False if it happened under a condition that we could not decide. */
  readonly certain: boolean;
  readonly time: number;
}

/** A call whose method the receiver did not have at that moment. */
export interface MissedCall extends Occurrence {
  readonly receiver: Namespace | Instance;
  readonly name: string;
}

/** A call of a library's macro that the loader has a model of, such as `has_many` or `before_save`. */
export interface MacroCall extends Occurrence {
  /** The class that it was called on. */
  readonly host: Namespace;
  readonly name: string;
  readonly args: readonly Value[];
  readonly block: Value | undefined;
}

/** Code asked a class or module for a method or constant that it lacked at that moment, or for a list of its methods. */
export interface Inspection extends Occurrence {
  readonly kind: "method" | "constant" | "own-methods" | "all-methods";
  /** Where the lookup starts: for a class method, the singleton class. */
  readonly holder: Namespace;
  /** The method of Ruby's that asked, such as `instance_method` or `respond_to?`. */
  readonly call: string;
  /** What it asked for. Undefined for a list. */
  readonly name: string | undefined;
}

/** A read or write of a class-level `@x`, of an `@@x` or of a `class_attribute`, through accessors and reflection too. */
export interface Access extends Occurrence {
  readonly kind: "read" | "write";
  /** `@x`, `@@x`, or the bare name of a `class_attribute`. */
  readonly name: string;
  /** The namespace that holds the variable, or that was asked in vain. */
  readonly holder: Namespace;
  /** The object whose code made the access. */
  readonly self: Value;
  /** Undefined for a read of a variable that was not set. */
  readonly value: Value | undefined;
}

/** An array or hash changed in place. */
export interface Mutation extends Occurrence {
  readonly object: ArrayValue | HashValue;
  readonly self: Value;
}

/** A statement at which Ruby would raise. */
export type Refusal = Occurrence &
  /** `include SomeClass` */
  (
    | { readonly kind: "class-as-mixin"; readonly verb: Verb; readonly subject: Namespace }
    /** `class A < SomeModule` */
    | { readonly kind: "module-as-superclass"; readonly subject: Namespace }
    /** A constant used in a file above the place where the same file first defines it. */
    | { readonly kind: "used-before-definition"; readonly subject: Namespace }
    /** A Concern's second `included` or `prepended` block. */
    | { readonly kind: "second-block"; readonly subject: Namespace; readonly hook: string; readonly first: Site }
  );

/** A module that was mixed into an object which we could not identify. */
export interface StrayMixin {
  readonly verb: Verb;
  readonly mixin: Namespace;
  readonly site: Site;
}

/** What ActiveSupport::Concern keeps for a module until it reaches a host that is no Concern. */
export interface Concern {
  readonly dependencies: readonly { readonly mixin: Namespace; readonly site: Site }[];
  /** Its `included` and `prepended` blocks, with the calls that gave them. */
  readonly blocks: ReadonlyMap<string, { readonly block: Value; readonly site: Site }>;
}

/** The line of the project that made a mixing, or that ran the gem's code which made it. */
export function projectLineOf({ site, cause }: Pick<Mixing, "site" | "cause">): Site | undefined {
  const line = site && visibleSite(site);
  if (line?.file.role !== "library") return line;
  return cause && projectLineOf({ site: cause.site, cause: cause.outer });
}

/** What the loader saw on its way, beside the namespaces that it built. */
export class Trace {
  /** For each class, module or `class <<` body, and each block that ran with another `self`: the contexts it ran in. */
  readonly contexts = new Lists<Node, Context>();
  /** The methods that each `def`, `define_method` block or macro call gave rise to. */
  readonly definitions = new Lists<Node, Method>();
  /** Of those, the aliases that a hook or macro made; and by the file of its block, each method that is a block. */
  readonly causedAliases = new Log<Method>();
  readonly blockMethods = new Lists<SourceFile, BlockNode>();
  /** By the file of its `projectLineOf`, each mixing that the project brought about; and every `prepend`. */
  readonly mixings = new Lists<SourceFile, Mixing>();
  readonly prependings = new Log<Mixing>();
  readonly withModuleFunctions = new Tally<Namespace>();
  /** The names that the project gave to constants below the top level. */
  readonly nestedConstantNames = new Tally<string>();
  /** The mixing and defining calls that the loader carried out, and the calls whose method it ran. */
  readonly followed = new Tally<Node>();
  /** The blocks, and the bodies of the `def`s, that it ran. */
  readonly entered = new Tally<Node>();
  /** The `def`s that were called, but were not worth running or may have been given up on. */
  readonly skipped = new Tally<Node>();
  readonly misses = new Lists<Node, MissedCall>();
  /** By the variable's name, in the order in which they happened. */
  readonly accesses = new Lists<string, Access>();
  /** By the class that they were called on, and by the call; each in the order in which they happened. */
  readonly macroCalls = new Lists<Namespace, MacroCall>();
  readonly macroCallsAt = new Lists<Node, MacroCall>();
  /** By each name that one of them was given as the symbol of a method, the file in which that call stands. */
  readonly namedByMacros = new Lists<string, SourceFile>();
  /** For a controller or mailer, the class that its templates run on, if that is not its superclass's. */
  readonly viewClasses = new Lists<Namespace, Namespace>();
  readonly inspections = new Log<Inspection>();
  readonly mutations = new Log<Mutation>();
  readonly refusals = new Log<Refusal>();
  readonly concerns: Map<Namespace, Concern> = new Table();
  readonly strayMixins = new Log<StrayMixin>();
  /** By name: where a method was defined on an object which we could not identify. */
  readonly strayMethods = new Lists<string, Site>();
  /** Classes and modules that were handed to code which we could not follow, and that may mix them in. */
  readonly escaped = new Tally<Namespace>();

  /** Whether the loader ran a method's unit. */
  replayed(file: SourceFile, unit: number): boolean {
    return this.entered.has(file.defOf(unit) as Node);
  }

  /** The lists of `accesses`, in the order in which their variables first came up. */
  accessLists(): (readonly Access[])[] {
    const timeOf = (accesses: readonly Access[]): number => accesses[0]?.time ?? 0;
    return this.accesses.values().sort((a, b) => timeOf(a) - timeOf(b));
  }

  /** Notes what has come into the tallies, or gone from them, since the last call. */
  reportTallies(note: NoteChange): void {
    for (const tally of Object.values(this)) if (tally instanceof Tally) tally.reportChanges(note);
  }

  addMixing(mixing: Mixing): void {
    const line = projectLineOf(mixing);
    if (line) this.mixings.add(line.file, mixing);
    if (mixing.verb === "prepend") this.prependings.add(mixing);
  }

  /** It keeps the context alone, and not the frame with its locals. */
  addContext(node: Node, { self, definee, scope }: Context): void {
    this.contexts.add(node, { self, definee, scope });
  }
}

export { append } from "./journal/changes";
