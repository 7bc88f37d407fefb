// Slips that take one kind of variable for another.
import { replaceIn } from "../edits.mjs";

const variableSetBy = (line) => line.code.match(/@\w+/)[0];

/** The witness is the second class to take the mixin: it now shares its state with the first. */
export function classVariableInMixin(outline) {
  const assignments = outline.matching(/^@\w+ (\|\|)?= /).filter((line) => line.method);
  const onePerVariable = new Map(assignments.map((line) => [line.owner + variableSetBy(line), line]));
  return [...onePerVariable.values()].flatMap((line) => {
    const links = outline.linksTo(line.owner, /include|extend|prepend/).filter(({ host }) => outline.isClass(host));
    if (links.length < 2) return [];
    const variable = new RegExp(`(?<![@:])${variableSetBy(line)}\\b`, "g");
    const edits = outline.lines
      .filter(({ path, owner, code }) => path === line.path && owner === line.owner && code.match(variable))
      .map((use) => replaceIn(use, variable, "@$&"));
    return { line, witness: links[1].line, edits };
  });
}

/** The line is its own witness: the writer is no longer called. */
export function writerToLocal(outline) {
  return outline
    .matching(/^self\.[a-z_]\w* += /)
    .map((line) => ({ line, witness: line, edits: [replaceIn(line, "self.", "")] }));
}
