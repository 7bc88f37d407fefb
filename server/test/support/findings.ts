import { expect } from "vitest";
import { allFindings, engineFor, relativePath, splitFiles } from "./project";

const MARK = /^( *)(\^+) (error|warning|information|hint|related)(?: ([a-z-]+))?(?:: (.*))?$/;

/** Takes the `^^^` lines out of a fixture. Returns its plain files, and what those lines say. */
export function readMarks(fixture) {
  const marks = [];
  const files = Object.fromEntries(
    Object.entries(splitFiles(fixture)).map(([path, text]) => {
      const kept = [];
      for (const line of text.split("\n")) {
        const [, indent, carets, kind, rule, message = ""] = MARK.exec(line) ?? [];
        if (carets)
          marks.push({ place: `${path}:${kept.length}:${indent.length + 1}+${carets.length}`, kind, rule, message });
        else kept.push(line);
      }
      return [path, kept.join("\n")];
    }),
  );
  return { files, marks };
}

function placeOf({ file, start, end }) {
  const { line, character } = file.lines.position(start);
  return `${relativePath(file)}:${line + 1}:${character + 1}+${end - start}`;
}

/**
 * Checks that a fixture draws exactly the findings that it marks, from all rules:
 *
 *     Order.rate
 *           ^^^^ error singleton-method-not-mixed-in: a part of the message
 *
 * Hints are compared only if the fixture marks one, and so are related locations (`^^^ related: a part of the message`).
 * Returns the fixture's files without the marks.
 */
export function checkFindings(fixture) {
  const { files, marks } = readMarks(fixture);
  const marked = (kind) => marks.some((mark) => mark.kind === kind);
  const findings = allFindings(engineFor(files)).filter(({ severity }) => severity !== "hint" || marked("hint"));
  const related = marked("related")
    ? findings.filter(({ severity }) => severity !== "hint").flatMap((finding) => finding.related)
    : [];
  const actual = [...findings, ...related].map(({ at, severity: kind = "related", rule, message }) => {
    const place = placeOf(at);
    const mark = marks.find(
      (each) => each.place === place && each.kind === kind && each.rule === rule && message.includes(each.message),
    );
    return { place, kind, rule, message: mark?.message ?? message };
  });
  const lines = (list) =>
    list.map(({ place, kind, rule, message }) => `${place} ${kind} ${rule ?? ""}: ${message}`).sort();
  expect(lines(actual)).toEqual(lines(marks));
  return files;
}
