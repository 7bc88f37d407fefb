import { expect, test } from "vitest";
import { PITFALL, RULE } from "../workspace/project";
import { eventually, startServer, writeFiles } from "./client";

const FILE = ".mixin-lens-baseline.json";
const BASELINE = JSON.stringify({ version: 1, findings: [{ path: "a.rb", rule: RULE, scope: "", code: "rate" }] });

test("the editor shows only new findings, and follows changes to the baseline", async () => {
  const server = await startServer({ "a.rb": PITFALL, [FILE]: BASELINE });
  const errorLines = () =>
    server
      .published("a.rb")
      ?.diagnostics.filter(({ severity }) => severity === 1)
      .map(({ range }) => range.start.line);
  await server.open("a.rb");
  await eventually(() => expect(server.codes("a.rb")).toEqual([]));
  await server.edit("a.rb", "Order.rate\n", "Order.rate\ndef later = Order.rate\n");
  await eventually(() => expect(errorLines()).toEqual([7]));

  writeFiles(server.root, { [FILE]: "{" });
  await server.changedOnDisk(FILE);
  await eventually(() => expect(errorLines()).toEqual([6, 7]));
  await eventually(() => expect(server.published(FILE)?.diagnostics[0].message).toContain("This baseline is damaged"));

  writeFiles(server.root, { [FILE]: BASELINE });
  await server.changedOnDisk(FILE);
  await eventually(() => expect([errorLines(), server.codes(FILE)]).toEqual([[7], []]));
});
