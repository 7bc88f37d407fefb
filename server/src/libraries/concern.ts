/** What we know of ActiveSupport::Concern by name. The loader replays what it does. */

export const CONCERN_NAME = "ActiveSupport::Concern";

/** The end of the path of the file that defines it. */
export const CONCERN_FILE = "/active_support/concern.rb";

/** The nested module with which a Concern extends its hosts. */
export const CONCERN_CLASS_METHODS = "ClassMethods";

/** The methods of a Concern that take a block. */
export const CONCERN_MACROS: ReadonlySet<string> = new Set(["included", "prepended", "class_methods"]);

/** What a Concern raises when it is given a second block for a hook. */
export function secondBlockError(hook: string): string {
  return hook === "included" ? "MultipleIncludedBlocks" : "MultiplePrependBlocks";
}
