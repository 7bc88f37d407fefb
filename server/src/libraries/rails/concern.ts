import type { Namespace } from "../../graph/namespace";

/** The module that a concern extends. It says what its host is, and gives that host's own hosts nothing. */
export function isConcernBase({ name }: Namespace): boolean {
  return name === "ActiveSupport::Concern";
}
