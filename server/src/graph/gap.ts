import type { Site } from "../syntax/source-file";

export type GapReason =
  | "unresolved"
  | "reopened"
  | "unknown-call"
  | "computed-ancestor"
  | "conditional-ancestor"
  | "conflict"
  | "unparsed"
  | "eval"
  | "limit"
  | "computed-method"
  | "macro"
  | "native"
  | "method-missing";

/** A place where the loader could not follow the code, so that a namespace may have more than the graph shows. */
export interface Gap {
  readonly reason: GapReason;
  readonly site: Site | undefined;
  /** The constant or macro concerned, if any. */
  readonly subject?: string;
  /** Which method names it may add. Without it, any. */
  readonly mayDefine?: (name: string) => boolean;
  /** Which of those its code shows, in full or in part. */
  readonly spells?: (name: string) => boolean;
}

/** Whether a gap can hide ancestors, and not only methods. */
export function hidesAncestors({ reason }: Gap): boolean {
  return reason !== "computed-method" && reason !== "macro" && reason !== "native" && reason !== "method-missing";
}

/** A clause that says what was not followed, with names in backticks. */
export function describeGap({ reason, subject = "" }: Gap): string {
  switch (reason) {
    case "unresolved":
      return `\`${subject}\` is not defined in any file that was read`;
    case "reopened":
      return `\`${subject}\` seems to be defined by a library that was not read`;
    case "unknown-call":
      return `\`${subject}\` is called on it, but is not defined in any file that was read`;
    case "computed-ancestor":
      return `the argument of \`${subject}\` is computed at run time`;
    case "conditional-ancestor":
      return `\`${subject}\` is mixed in only under a condition that cannot be decided`;
    case "conflict":
      return `\`${subject}\` is declared in ways that contradict each other`;
    case "unparsed":
      return "some of its code has a syntax error";
    case "eval":
      return `\`${subject}\` evaluates code that cannot be read`;
    case "limit":
      return `\`${subject}\` is too deep or too long to replay`;
    case "computed-method":
      return `\`${subject}\` defines a method whose name is computed at run time`;
    case "macro":
      return `\`${subject}\` is a macro that cannot be followed`;
    case "native":
      return `\`${subject}\` is a native extension`;
    case "method-missing":
      return `\`${subject}\` may answer any call`;
  }
}
