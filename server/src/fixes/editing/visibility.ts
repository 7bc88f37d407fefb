import type { Visibility } from "../../graph/method";
import type { Node } from "../../syntax/nodes";
import { type Body, isSignature } from "./body";
import type { BodyChange } from "./changes";
import { type Code, paragraphs } from "./code";
import { isBareCall } from "./modules";

export const VISIBILITIES: readonly Visibility[] = ["public", "protected", "private"];

/** Definitions, by the visibility that they are to have. */
export type Sections = Partial<Record<Visibility, Code>>;

/** A lone `private`, `protected`, `public` or `module_function`, which governs the definitions below it. */
export function isSectionHeading(node: Node | undefined): boolean {
  return node?.kind === "call" && node.args.length === 0 && isBareCall(node, ...VISIBILITIES, "module_function");
}

/** The heading in force at a statement, or at the end of a body. */
export function headingAt({ statements }: Body, statement?: Node): string {
  const heading = statements.slice(0, statement && statements.indexOf(statement)).findLast(isSectionHeading);
  return heading?.kind === "call" ? heading.name : "public";
}

/** The code of a new body. */
export function withHeadings(sections: Sections): Code {
  return paragraphs(
    VISIBILITIES.flatMap((visibility) => {
      const code = sections[visibility] ?? [];
      return visibility === "public" || code.length === 0 ? [code] : [[visibility], code];
    }),
  );
}

/** Adds definitions to a body that exists: public ones above its first heading, and the others at its end. */
export function addToSections(body: Body, sections: Sections): BodyChange[] {
  const statement = body.statements.find((each) => isSectionHeading(each) && !isBareCall(each, "public"));
  const code = sections.public ?? [];
  const last = headingAt(body);
  const rest = (["private", "protected"] as const)
    .toSorted((a) => (a === last ? -1 : 0))
    .flatMap((visibility) =>
      sections[visibility]?.length ? [visibility === last ? [] : [visibility], sections[visibility]] : [],
    );
  return [
    statement ? { body, kind: "before", statement, code } : { body, kind: "end", code },
    { body, kind: "end", code: paragraphs(rest) },
  ];
}

/** The headings that have nothing left below them once some statements go. */
export function emptiedHeadings(body: Body, going: readonly Node[]): Node[] {
  const statements = body.statements.filter((statement) => !isSignature(statement));
  return statements.filter((heading, index) => {
    if (!isSectionHeading(heading)) return false;
    const next = statements.findIndex((other, at) => at > index && isSectionHeading(other));
    const section = statements.slice(index + 1, next < 0 ? undefined : next);
    return section.length > 0 && section.every((statement) => going.includes(statement));
  });
}
