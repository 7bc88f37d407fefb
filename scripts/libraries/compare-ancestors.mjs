// Compares `mixin-lens ancestors --all` with Module#ancestors in real Ruby. Usage: compare-ancestors.mjs [LOADER.rb...]
// Only chains that contain a mixin are scored, and only the same entries in the same order count.
import { LOADERS, mixinLens, reflect } from "./library-sets.mjs";

const REQUIRED_PERCENT = 97;

for (const loader of process.argv.length > 2 ? process.argv.slice(2) : LOADERS) {
  const { name, source, expected } = reflect(loader);
  const actual = mixinLens(["ancestors", "--all"], source);
  const inSet = (entry) => Object.hasOwn(expected, entry.replace(/^#<Class:(.*)>$/, "$1"));
  const chains = Object.entries(expected)
    .flatMap(([owner, truth]) =>
      ["instance", "singleton"].map((side) => ({
        owner,
        side,
        ruby: truth[side],
        ours: (actual[owner]?.[side] ?? []).filter(inSet),
      })),
    )
    .filter(({ owner, ruby }) => ruby.some((entry) => entry !== owner && expected[entry]?.kind === "module"));
  const wrong = chains.filter(({ ruby, ours }) => ruby.join() !== ours.join());
  for (const { owner, side, ruby, ours } of wrong) {
    const missing = ruby.filter((entry) => !ours.includes(entry));
    const extra = ours.filter((entry) => !ruby.includes(entry));
    const flag = actual[owner]?.complete ? "" : " (shown as incomplete)";
    console.log(
      `  ${owner}, ${side} side${flag}: ${missing.length + extra.length > 0 ? `missing [${missing.join(", ")}], extra [${extra.join(", ")}]` : "wrong order"}`,
    );
  }
  const percent = 100 * (1 - wrong.length / chains.length);
  console.log(`${name}: ${chains.length - wrong.length} of ${chains.length} chains are exact (${percent.toFixed(1)}%)`);
  if (!(percent >= REQUIRED_PERCENT)) process.exitCode = 1;
}
