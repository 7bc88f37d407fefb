import type { Method } from "../graph/method";
import type { Value } from "../graph/value";
import type { SourceFile } from "../syntax/source-file";
import type { BuiltinTable } from "./builtins/builtin";
import type { Call } from "./call";
import type { Loader } from "./loader";

/** A library's module that exists even where its source was not found, with its further parts. */
export interface ModelledModule {
  readonly extends?: string;
  readonly nested?: string;
}

/** Our models of a library's methods. They run with its source present, too, since that builds code from strings. */
export interface ModelledMethods {
  /** The paths of the source that they stand for. */
  readonly source: RegExp;
  /** By the label of the method's owner. */
  readonly byOwner: ReadonlyMap<string, BuiltinTable>;
}

/** All that the loader knows of a library beside its source. The engine passes these in. */
export interface LibraryModel {
  readonly methods?: ModelledMethods;
  /** By full name. */
  readonly modules?: ReadonlyMap<string, ModelledModule>;
  /**
   * Is offered each call before it is made, with the method that the receiver has for it, if any. It returns the result
   * of a call that it takes on.
   */
  readonly intercept?: (loader: Loader, call: Call, method: Method | undefined) => Value | undefined;
  /** Runs before any code. */
  readonly start?: (loader: Loader) => void;
  /** Whether it reads a file as data before all code has run. An edit to such a file starts the load over. */
  readonly readsAhead?: (file: SourceFile) => boolean;
  /** Runs before the turn of each project file, and last with no file. */
  readonly beforeTurn?: (loader: Loader, next: SourceFile | undefined) => void;
  /** Runs when all code has run, and again after each edit. It writes through `Loader.step`, so that an edit keeps the rest. */
  readonly finish?: (loader: Loader) => void;
}

/** The result of a call, if the model of a library takes it on. */
export function offerToModels(loader: Loader, call: Call, method: Method | undefined): Value | undefined {
  for (const { intercept } of loader.models) {
    const result = intercept?.(loader, call, method);
    if (result) return result;
  }
  return undefined;
}
