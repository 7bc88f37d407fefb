import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { CALL, HOST, MIXIN, PITFALL, RULE, scratch } from "../workspace/project";
import { CLI, runCli } from "./run-cli";

const output = (files: Record<string, string>, format: string, env = {}) =>
  runCli(scratch(files), ["check", "--format", format], env).stdout;
const ODD_NAME = "a\n::error::b,c \x1b[31m\x9b100%.rb";
const ODD = { [ODD_NAME]: `${MIXIN}${HOST}Order.rate # \x1b[2J\x07\u202e\n` };

describe("text", () => {
  test("shows the source, the range and the related places, but no mirror", () => {
    const lines = output({ "billing.rb": MIXIN, "order.rb": HOST + CALL }, "text").split("\n");
    expect(lines[0]).toMatch(new RegExp(`^order.rb:4:7: error: .*Order.rate.* \\[${RULE}\\]$`));
    expect(lines.slice(1, 3)).toEqual(["    4 | Order.rate", "      |       ^^^^"]);
    expect(lines[lines.findIndex((line) => line.startsWith("  billing.rb:2:")) + 1]).toBe(
      "    2 |   def self.rate = 3",
    );
    expect(lines.slice(-2)).toEqual(["1 error in 2 files.", ""]);
  });

  test("shows an unneeded suppression", () => {
    expect(output({ "a.rb": `# mixin-lens:disable ${RULE}\n` }, "text")).toMatch(
      /^a.rb:1:1: hint: .*\[unneeded-suppression\]\n.*1 hint in 1 file/s,
    );
  });

  test("the marks stand under the range after tabs, wide characters and a long line", () => {
    const excerpt = (line: string) =>
      output({ "a.rb": MIXIN + HOST + line }, "text")
        .split("\n")
        .slice(1, 3)
        .map((each) => each.slice(8));
    expect(excerpt('\tp "😀表e\u0301", Order.rate')[1]).toBe(`${" ".repeat(19)}^^^^`);
    const [source, marks] = excerpt(`${"p 1; ".repeat(500)}Order.rate${"; p 1".repeat(500)}`);
    expect([source.length < 250, source.slice(marks.indexOf("^"), marks.length)]).toEqual([true, "rate"]);
  });

  // util-linux's `script` runs a command on a terminal of its own.
  const onTerminal = (cwd: string, env: NodeJS.ProcessEnv) =>
    spawnSync("script", ["-qec", `'${process.execPath}' '${CLI}' check --no-cache`, "/dev/null"], {
      cwd,
      env: { PATH: process.env.PATH, ...env },
      encoding: "utf8",
    }).stdout;

  test.runIf(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux"))(
    "has colour on a terminal only, and not under NO_COLOR",
    () => {
      const root = scratch({ "a.rb": PITFALL });
      const outputs = [
        onTerminal(root, {}),
        onTerminal(root, { NO_COLOR: "1" }),
        onTerminal(root, { TERM: "dumb" }),
        runCli(root, ["check"], { CI: "true" }).stdout,
      ];
      expect(outputs.map((each) => [each.includes("error:"), each.includes("\x1b[31m")])).toEqual([
        [true, true],
        [true, false],
        [true, false],
        [true, false],
      ]);
    },
  );
});

test.each(["text", "json", "sarif", "github"])("in %s, odd names and source stay text", (format) => {
  const printed = output(ODD, format);
  expect(printed).toContain(RULE);
  expect(printed.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(printed).not.toMatch(/^\s*::error::/m);
});

test("JSON has the mirror too, and the true name of a file", () => {
  expect(JSON.parse(output(ODD, "json")).diagnostics).toMatchObject([
    { path: ODD_NAME, severity: "hint", line: 2 },
    { path: ODD_NAME, severity: "error", line: 7 },
  ]);
});

test("github gives one annotation a finding, with its path from the checkout", () => {
  const root = scratch({ "api/a:b,100%.rb": PITFALL });
  const lines = runCli(`${root}/api`, ["check", "--format", "github"], { GITHUB_WORKSPACE: root }).stdout.split("\n");
  expect(lines).toEqual([expect.stringContaining("%0Aapi/a:b,100%25.rb:2: "), "1 error in 1 file.", ""]);
  expect(lines[0].split("::")[1]).toBe(
    `error file=api/a%3Ab%2C100%25.rb,line=7,endLine=7,col=7,endColumn=11,title=Mixin Lens (${RULE})`,
  );
});

test("SARIF is valid against the 2.1.0 schema", () => {
  const schemaPath = createRequire(import.meta.url).resolve("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
  // That package brings the Ajv that knows its schema's draft and formats.
  const Ajv = createRequire(schemaPath)("ajv");
  const ajv = new Ajv({ schemaId: "auto", format: "full" }).addMetaSchema(
    createRequire(schemaPath)("ajv/lib/refs/json-schema-draft-04.json"),
  );
  const validate = ajv.compile(JSON.parse(readFileSync(schemaPath, "utf8")));
  const log = JSON.parse(
    output(
      { "my app/größe #1.rb": PITFALL, "big.rb": "#".repeat(5_000_000), "z.rb": "# mixin-lens:disable\n" },
      "sarif",
    ),
  );
  expect([validate(log), validate.errors]).toEqual([true, null]);
  expect(validate({ ...log, runs: [{ ...log.runs[0], tool: {} }] })).toBe(false);
  const [{ results, tool }] = log.runs;
  expect(results.map(({ ruleIndex, level }) => [tool.driver.rules[ruleIndex].id, level])).toEqual([
    [RULE, "error"],
    ["unneeded-suppression", "note"],
  ]);
  expect(results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "my%20app/gr%C3%B6%C3%9Fe%20%231.rb" },
    region: { startLine: 7, startColumn: 7 },
  });
});
