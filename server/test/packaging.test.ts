import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { thirdPartyNotices } from "../../scripts/third-party-notices.mjs";
import { bundledFile } from "../src/workspace/bundle";
import { scratch } from "./workspace/project";

test("every package in the bundles, and the grammar, has its licence in the notices", () => {
  const sources = readdirSync(bundledFile("."))
    .filter((name) => name.endsWith(".js.map"))
    .flatMap((name) => JSON.parse(readFileSync(bundledFile(name), "utf8")).sources);
  const packages = new Set(sources.flatMap((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const parts = readFileSync(bundledFile("THIRD-PARTY-NOTICES.txt"), "utf8").split(/^={80}\n(\S+) .*\n={80}$/m);
  expect(packages).toContain("@ruby/prism");
  for (const name of [...packages, "tree-sitter-ruby"]) {
    expect(parts).toContain(name);
    expect(parts[parts.indexOf(name) + 1], name).toMatch(/permission|redistribution|licen[cs]e/i);
  }
});

test("a package without a licence stops the build", () => {
  const root = scratch({
    "node_modules/bare/package.json": '{ "name": "bare", "version": "1.0.0", "license": "MIT" }',
  });
  expect(() => thirdPartyNotices([`${root}/node_modules/bare/index.js`])).toThrow("bare has no licence file");
});
