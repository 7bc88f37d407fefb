import type { Site, SourceFile } from "../syntax/source-file";
import { readFields, writeField } from "./journal/fields";
import { now } from "./journal/recording";
import { newTable } from "./journal/table";
import type { Method, Visibility } from "./method";
import type { Namespace } from "./namespace";
import type { Value } from "./value";

/** The lexical scope: the `class` and `module` keywords around a piece of code, innermost first. */
export interface Scope {
  readonly namespace: Namespace;
  /** Undefined for the top level. */
  readonly outer: Scope | undefined;
}

/** The three things that decide what a piece of Ruby means. */
export interface Context {
  /** Decides bare calls and `@ivars`. */
  readonly self: Value;
  /** Where `def` puts a method; undefined if we do not know. */
  readonly definee: Namespace | undefined;
  /** Decides constants and `@@vars`. */
  readonly scope: Scope;
}

/** Why code ran: one step of the call stack at load time. Code straight in a file or class body has no cause. */
export interface Cause {
  /**
   * `hook`: Ruby called `included`, `inherited` or the like. `call`: the code called a method.
   * `concern`: ActiveSupport::Concern applied its `name`: `included`, `prepended`, `ClassMethods` or `dependency`.
   * `load-hook`: an `ActiveSupport.on_load(name)` block ran.
   */
  readonly kind: "hook" | "call" | "concern" | "load-hook";
  readonly name: string;
  readonly receiver: Value;
  /** The method that ran, for `hook` and `call`. */
  readonly method: Method | undefined;
  /** The call or statement that set it off. */
  readonly site: Site;
  readonly outer: Cause | undefined;
}

export interface Locals {
  readonly values: Map<string, Value>;
  readonly outer: Locals | undefined;
}

export function newLocals(outer: Locals | undefined): Locals {
  return { values: newTable(), outer };
}

/** What a bare `private` or `module_function` has set for the `def`s that follow. */
export class Defaults {
  readonly born = now;
  storedModuleFunction = false;

  constructor(public storedVisibility: Visibility) {}

  get visibility(): Visibility {
    readFields(this);
    return this.storedVisibility;
  }

  set visibility(visibility: Visibility) {
    writeField(this, "storedVisibility", visibility);
  }

  get moduleFunction(): boolean {
    readFields(this);
    return this.storedModuleFunction;
  }

  set moduleFunction(isOn: boolean) {
    writeField(this, "storedModuleFunction", isOn);
  }
}

/** One call of a method, which the blocks inside it share. */
export interface Activation {
  readonly method: Method;
  readonly args: readonly Value[];
  readonly block: Value | undefined;
  /** How often the method's owner came earlier in the chain: a module can be both prepended and included. */
  readonly visit: number;
}

/** A context while the loader runs code in it. */
export interface Frame extends Context {
  readonly file: SourceFile;
  readonly locals: Locals;
  readonly activation: Activation | undefined;
  /** Plain blocks share them. */
  readonly defaults: Defaults;
}

/** The first step of a cause: the statement in a class body or file that set everything off. */
export function rootCause(cause: Cause): Cause {
  return cause.outer ? rootCause(cause.outer) : cause;
}

/** The class or module that owns the `@@vars` written in a scope. Singleton classes are skipped; the top level has none. */
export function classVariableBase(scope: Scope): Namespace | undefined {
  if (!scope.outer) return undefined;
  return scope.namespace.kind === "singleton" ? classVariableBase(scope.outer) : scope.namespace;
}
