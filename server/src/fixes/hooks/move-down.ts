import type { Fix } from "../../evidence/finding";
import type { Site } from "../../syntax/source-file";
import { enclosingStatement, extentOf } from "../editing/body";
import { editsFor } from "../editing/changes";
import { liftCode } from "../editing/code";
import { makeFix } from "../editing/edits";
import { UNSAFE } from "../safety/proof";

/**
 * Moves a statement of a class body, such as an `include`, below another. There is no fix if a statement in between
 * needs what the moved one provides: `dependents` are the places that do.
 */
export function moveDownFixes(early: Site, late: Site, dependents: readonly Site[]): Fix[] {
  const [from, to] = [enclosingStatement(early), enclosingStatement(late)];
  if (!from || !to || from.body.owner !== to.body.owner || from.statement !== early.node) return [];
  const { body, statement } = from;
  const isInBetween = ({ file, node }: Site): boolean =>
    file === body.file && node.start >= statement.end && node.end <= to.statement.end;
  if (statement.start >= to.statement.start || dependents.some(isInBetween)) return [];
  const name = statement.kind === "call" ? statement.name : "alias";
  return makeFix(
    `Move the \`${name}\` down`,
    UNSAFE,
    editsFor([
      { body, statement, kind: "remove" },
      { body, statement: to.statement, kind: "after", code: liftCode(body.file, extentOf(body, statement)) },
    ]),
  );
}
