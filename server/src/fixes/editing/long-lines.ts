/** RuboCop's default limit. */
export const MAX_COLUMNS = 120;

/** Ruby reads on past a line end that follows one of these. */
const BREAK_AFTER = /(,|\(| (\|\|=|\+=|=|\?|:|&&|\|\||if|unless))$/;
/** From one of these on, we cannot tell code from the text of a literal. */
const STARTS_UNKNOWN_LITERAL = /^(%\S|\/\S|`|<<[~\-A-Z"']|#|\?\S)/;

/** The offsets at which a statement may go on to a new line. */
function breakPoints(text: string): number[] {
  const points: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const rest = text.slice(at);
    const quoted = /^("(?:[^"\\#]|\\.)*"|'(?:[^'\\]|\\.)*')/.exec(rest)?.[0];
    const followsWord = /\w/.test(text[at - 1] ?? "");
    if (quoted) at += quoted.length - 1;
    else if (/^["']/.test(rest) || (!followsWord && STARTS_UNKNOWN_LITERAL.test(rest))) break;
    else if (rest[0] === " " && BREAK_AFTER.test(text.slice(0, at))) points.push(at);
    else if (followsWord && /^\([^)]/.test(rest)) points.push(at + 1);
  }
  return points;
}

/** A statement on as many lines as it takes to keep within the limit, where Ruby allows a break. */
export function withinColumns(text: string, indentation: string, continuation: string): string[] {
  const room = MAX_COLUMNS - indentation.length;
  if (text.length <= room) return [indentation + text];
  const points = breakPoints(text);
  const point = points.findLast((each) => each <= room) ?? points[0];
  if (point === undefined) return [indentation + text];
  return [
    indentation + text.slice(0, point),
    ...withinColumns(text.slice(point).trimStart(), continuation, continuation),
  ];
}
