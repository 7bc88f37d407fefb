// What the server and the VS Code extension say to each other beyond LSP. The client bundles this file, so it imports types only.
import type { Location, Position } from "vscode-languageserver";
import type { Severity } from "../evidence/finding";
import type { Chart, ChartBox } from "../views/map/chart";
import type { RowKind } from "../views/members/row";

export const SETTINGS_SECTION = "mixinLens";

export const Message = {
  /** Notification from the server, with a `Status`. */
  status: "mixinLens/status",
  /** Notification from the server, with a `Lateness`. */
  lateness: "mixinLens/lateness",
  /** Request with `NamespaceParams`, answered with a `MixinMapResult` or null. */
  mixinMap: "mixinLens/mixinMap",
  /** Request with `MembersParams`, answered with a `MembersResult` or null. */
  members: "mixinLens/members",
} as const;

/** For `workspace/executeCommand`: read every file, the config and the gems anew. */
export const REINDEX_COMMAND = "mixinLens.reindex";

/** Commands of the extension that hovers, diagnostics and code lenses link to. */
export const ClientCommand = {
  /** Takes an optional `NamespaceHandle`. */
  showMixinMap: "mixinLens.showMixinMap",
  /** Takes an optional `NamespaceHandle`. */
  showMembers: "mixinLens.showMembers",
  /** Takes an optional rule id. */
  explainRule: "mixinLens.explainRule",
  /** Takes a URI, a `Position` in it, and the `Location`s to list there. */
  showLocations: "mixinLens.showLocations",
} as const;

export interface InitializationOptions {
  /** True if the client has every `ClientCommand` and wants `Message.status`. */
  readonly extension?: boolean;
  /** The `mixinLens` settings to start with. */
  readonly settings?: unknown;
}

export interface Status {
  readonly state: "indexing" | "ready";
  readonly files: number;
  /** How many notices the log has had since indexing began: skipped files, missing gems, mistakes in the config file. */
  readonly notices: number;
  /** The gems that the projects ask for and that were not found, each with its version. */
  readonly missingGems: readonly string[];
}

export interface Lateness {
  /** Whether the findings have been behind the edits for long enough to notice. */
  readonly isBehind: boolean;
}

/** Finds a class or module again after the graph was rebuilt. */
export interface NamespaceHandle {
  readonly label: string;
  /** The file that declares it, which tells apart scripts that reuse a name. */
  readonly path?: string;
  /** The file in which it was asked for, which tells apart the projects of a multi-root workspace. */
  readonly seenFrom?: string;
}

/** A class or module: the one at a cursor, or one that an earlier answer named. */
export type NamespaceParams =
  | { readonly textDocument: { readonly uri: string }; readonly position: Position }
  | { readonly namespace: NamespaceHandle };

export interface MapFinding {
  readonly severity: Severity;
  readonly message: string;
  readonly location: Location;
}

/** A class or module on the map: see `ChartBox`. */
export interface ShownBox extends Pick<ChartBox, "kind" | "name" | "fullName" | "isConcern" | "hooks"> {
  readonly location?: Location;
  readonly mixedAt?: Location;
  readonly cause: string;
  readonly collisions: readonly string[];
  readonly findings: readonly MapFinding[];
  readonly rows: readonly MemberRow[];
}

export interface MixinMapResult extends Chart<ShownBox> {
  readonly namespace: NamespaceHandle;
}

export type MembersParams = NamespaceParams & {
  /** Take the class around the cursor, even if the cursor is on the name of another. */
  readonly enclosing?: boolean;
  /** Also list the methods of gems and of Ruby itself. */
  readonly libraries?: boolean;
};

export interface MemberRow {
  readonly kind: RowKind;
  readonly label: string;
  readonly note: string;
  readonly location?: Location;
  readonly children: readonly MemberRow[];
}

export interface MembersResult {
  readonly namespace: NamespaceHandle;
  readonly rows: readonly MemberRow[];
}
