import { expect, test } from "vitest";
import { isInside, normalizePath, outermost, pathsUpFrom, resolvePath } from "../../src/workspace/paths";

test.each([
  ["c:\\Users\\me\\app.rb", "C:/Users/me/app.rb"],
  ["/c:/Users/me/app.rb", "C:/Users/me/app.rb"],
  ["C:/Users/me/lib/../", "C:/Users/me"],
  ["c:\\", "C:/"],
  ["\\\\host\\share\\app.rb", "//host/share/app.rb"],
  ["/work//a/./b/", "/work/a/b"],
  ["untitled:Untitled-1", "untitled:Untitled-1"],
])("%s is spelt %s", (path, normal) => expect(normalizePath(path)).toBe(normal));

test("a relative path with a colon is a file, not a URI", () =>
  expect(resolvePath("/work", "odd:name.rb")).toBe("/work/odd:name.rb"));

test("a folder holds what lies below it, not what starts like it", () => {
  expect([isInside("/a/b", "/a/b/c"), isInside("/a/b", "/a/bc"), isInside("/", "/a")]).toEqual([true, false, true]);
  expect(outermost(["/a/b/c", "/a/bc", "/a/b"])).toEqual(["/a/b", "/a/bc"]);
});

test("the way up ends at the top of a drive", () =>
  expect([...pathsUpFrom("C:/a/b")]).toEqual(["C:/a/b", "C:/a", "C:/"]));
