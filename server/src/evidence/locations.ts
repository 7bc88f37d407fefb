import type { Method } from "../graph/method";
import { literalName, nameSpan, type Span } from "../syntax/nodes";
import { type Site, type SourceFile, visibleSite } from "../syntax/source-file";
import type { Location } from "./finding";

export function locate(file: SourceFile, { start, end }: Span): Location {
  file.dependOnText();
  return { file, start, end };
}

/** The part of a node that a reader would point at: a method's name, a class's name, or else its first line. */
export function nameOf(site: Site): Location {
  const { file, node } = visibleSite(site);
  if (node.kind === "call" || node.kind === "def") return locate(file, nameSpan(node));
  return node.kind === "class" || node.kind === "module" ? locate(file, node.subject) : firstLineOf({ file, node });
}

/** A whole statement such as `include Billing`, up to the end of its first line. */
export function firstLineOf(site: Site): Location {
  const { file, node } = visibleSite(site);
  const length = file.slice(node).search(/[\r\n]/);
  return { file, start: node.start, end: length < 0 ? node.end : node.start + length };
}

/** Where a method is named in its definition: after `def`, or among the symbols of `attr_accessor :a, :b`. */
export function definitionOf({ site, name }: Method): Location | undefined {
  if (!site) return undefined;
  const { file, node } = visibleSite(site);
  const argument =
    node.kind === "call"
      ? node.args.find((each) => [name, name.replace(/[=?]$/, "")].includes(literalName(each) ?? ""))
      : undefined;
  return argument ? locate(file, argument) : nameOf(site);
}
