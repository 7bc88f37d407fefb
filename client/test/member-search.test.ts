import { expect, test } from "vitest";
import { highlightsIn, matchingRows, searchWords } from "../src/members/search";

const row = (label, note, ...children) => ({ kind: "method", label, note, children });
const ROWS = [
  row("Closeable", "included", row("#close", ""), row(".closed", "scope")),
  row("Golden", "included", row("#gild", ""), row(".golden", "scope")),
];
const paths = (rows) =>
  rows.flatMap(({ label, children }) => (children.length > 0 ? paths(children).map((p) => `${label} ${p}`) : [label]));

test.each([
  ["gild", ["Golden #gild"]],
  ["scope", ["Closeable .closed", "Golden .golden"]],
  ["CLOSEABLE", ["Closeable #close", "Closeable .closed"]],
  [" scope  closeable", ["Closeable .closed"]],
  ["gild closeable", []],
])("a search for %j", (query, expected) => {
  expect(paths(matchingRows(ROWS, searchWords(query)))).toEqual(expected);
});

test("the words that a label has are highlighted", () => {
  expect(highlightsIn("#Close", ["scope", "clo"])).toEqual([[1, 4]]);
});
