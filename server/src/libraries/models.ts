import type { LibraryModel } from "../loader/library-model";
import { ACTIVE_SUPPORT } from "./rails/active-support/model";
import { RAILS } from "./rails/model";

/** What the engine tells the loader of particular libraries. */
export const LIBRARY_MODELS: readonly LibraryModel[] = [ACTIVE_SUPPORT, RAILS];
