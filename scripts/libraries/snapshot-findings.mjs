// Compares the findings on the real libraries with findings.txt, so that a change in them shows in review.
// With --update, it rewrites that file. Versions and line numbers are left out: they change with Debian's updates.
import { readFileSync, writeFileSync } from "node:fs";
import { createTwoFilesPatch } from "diff";
import { LOADERS, mixinLens, reflect } from "./library-sets.mjs";

const snapshot = new URL("findings.txt", import.meta.url);
const current = LOADERS.map(reflect)
  .map(({ name, source }) => {
    const lines = mixinLens(["check", "."], source)
      .diagnostics.filter(({ severity }) => severity !== "hint")
      .map(
        ({ path, severity, rule, message }) =>
          `${path.replace(/^([^/]+)-[\d.]+\//, "$1/")} ${severity} ${rule}: ${message}\n`,
      );
    return `# ${name}: ${lines.length} findings\n${lines.join("")}`;
  })
  .join("\n");

if (process.argv.includes("--update")) {
  writeFileSync(snapshot, current);
} else if (readFileSync(snapshot, "utf8") === current) {
  console.log("The findings on the real libraries match their snapshot.");
} else {
  console.log(createTwoFilesPatch("findings.txt", "now", readFileSync(snapshot, "utf8"), current));
  console.log(
    "The findings on the real libraries changed. Read each change; if it is right, run `npm run libraries:findings -- --update`.",
  );
  process.exitCode = 1;
}
