import type { Notice } from "../evidence/finding";
import type { RuleSelection } from "./config/rule-selection";
import type { Machine } from "./machine";

/** How many files have been outlined, of all that were found. */
export interface Progress {
  readonly done: number;
  readonly total: number;
}

export interface WorkspaceOptions {
  /** The project's folders. Each has its own config file, .gitignore and Gemfile.lock. There may be none. */
  readonly roots: readonly string[];
  /** Files and folders that the user asked for by name: they are checked even where discovery passes them over. */
  readonly named?: readonly string[];
  /** Whether to read gems and the standard library. If false, nothing outside the project is read. Default: true. */
  readonly gems?: boolean;
  /** Texts that count from the start in place of the files at their paths, which need not exist. */
  readonly buffers?: ReadonlyMap<string, string>;
  /** Default: those that the config file leaves on. */
  readonly rules?: RuleSelection;
  /** Whether baselines hide the findings that they have recorded. Default: true. */
  readonly baseline?: boolean;
  /** Whether to keep outlines on disk. Default: true. */
  readonly cache?: boolean;
  /** More folders that hold gems or Ruby files, beside those in the config file. Relative ones start at each root. */
  readonly libraryFolders?: readonly string[];
  /** True for a command: nothing waits for this thread, so it may parse too, and few edits will follow. Default: false, as a server needs. */
  readonly blocking?: boolean;
  /** Where to look for gems and the cache. Default: this machine. */
  readonly machine?: Machine;
  /** Skipped files, missing gems, mistakes in the config file. Each message names its file. Faults of the loader and of rules are in `engine.notices()`. */
  readonly onNotice?: (notice: Notice) => void;
  readonly onProgress?: (progress: Progress) => void;
}
