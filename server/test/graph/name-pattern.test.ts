import { expect, it } from "vitest";
import { namePattern } from "../../src/graph/name-pattern";
import { HOLE } from "../../src/graph/value";

it.each([
  ["total?", ["total?"], ["total", "subtotal?"]],
  ["*", ["total", "[]"], []],
  ["*_changed?", ["name_changed?", "_changed?"], ["name_changed", "changed?"]],
  ["find_*_by_*!", ["find_all_by_id!", "find__by_!"], ["find_by_id!", "find_all_by_id"]],
  ["ab*ba", ["abba", "ab_ba"], ["aba"]],
  ["*a*a", ["aa", "banana"], ["a", "ba"]],
])("tests names against %s", (pattern, fitting, others) => {
  expect([...fitting, ...others].filter(namePattern(pattern.replaceAll("*", HOLE)))).toEqual(fitting);
});
