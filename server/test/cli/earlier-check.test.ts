import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { CALL, HOST, MIXIN, RULE, scratch, writeFiles } from "../workspace/project";
import { runCli } from "./run-cli";

const PROJECT = {
  "app/.mixin-lens.yml": "libraryFolders: [../library]\n",
  "app/order.rb": HOST + CALL,
  "library/billing.rb": MIXIN,
};

test.each([
  ["a file is edited", { "app/order.rb": HOST }],
  ["a file is added", { "app/patch.rb": "def Order.rate = 1\n" }],
  ["a rule is turned off", { "app/.mixin-lens.yml": `libraryFolders: [../library]\nrules:\n  ${RULE}: off\n` }],
  ["a file is excluded", { "app/.mixin-lens.yml": "libraryFolders: [../library]\nexclude: [order.rb]\n" }],
  ["a library file is edited", { "library/billing.rb": "module Billing; end\n" }],
  ["a library file goes", { "library/billing.rb": null }],
])("the findings of an earlier check are given again, until %s", (_, changes) => {
  const root = scratch(PROJECT);
  const env = { XDG_CACHE_HOME: scratch() };
  const check = (...flags) => runCli(`${root}/app`, ["check", "--format", "json", ...flags], env);
  const cold = check();
  expect(cold.status).toBe(1);
  expect(check()).toEqual(cold);
  for (const [path, text] of Object.entries(changes)) {
    if (text === null) rmSync(`${root}/${path}`);
    else writeFiles(root, { [path]: text });
  }
  expect(check()).toEqual({ ...check("--no-cache"), status: 0 });
});

test("a library file that appears is noticed", () => {
  const root = scratch({ ...PROJECT, "library/billing.rb": "require 'billing/rates'\nmodule Billing; end\n" });
  const env = { XDG_CACHE_HOME: scratch() };
  expect(runCli(`${root}/app`, ["check"], env).status).toBe(0);
  writeFiles(root, { "library/billing/rates.rb": MIXIN });
  expect(runCli(`${root}/app`, ["check"], env).status).toBe(1);
});
