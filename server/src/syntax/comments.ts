import type { Span } from "./nodes";
import type { DirectiveComment } from "./outline";

const DIRECTIVE = /#\s*mixin-lens:.*/;

function isBlockComment(source: string, { start }: Span): boolean {
  return source[start] === "=";
}

/** The `=begin` comments, which must not be indented. */
export function blockCommentsIn(source: string, comments: readonly Span[]): Span[] {
  return comments
    .filter((comment) => isBlockComment(source, comment))
    .map(({ start, end }) => ({ start, end: start + source.slice(start, end).trimEnd().length }));
}

export function directivesIn(source: string, comments: readonly Span[]): DirectiveComment[] {
  if (!source.includes("mixin-lens:")) return [];
  return comments.flatMap((comment) => {
    // A directive may follow another tool's comment on the same line.
    const match = isBlockComment(source, comment) ? null : DIRECTIVE.exec(source.slice(comment.start, comment.end));
    if (!match) return [];
    const start = comment.start + match.index;
    return { start, end: start + match[0].length, text: match[0] };
  });
}
