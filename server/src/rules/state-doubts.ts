import type { Doubt } from "../evidence/doubts";
import { chainGapsOf } from "../graph/ancestors";
import { describeGap } from "../graph/gap";
import type { Namespace } from "../graph/namespace";
import type { Program } from "../semantics/program";
import { type HiddenWrite, hiddenWritesOf } from "../semantics/state/hidden-writes";
import type { Site } from "../syntax/source-file";
import { code } from "./wording";

function doubtFrom({ site, kind }: HiddenWrite, name: string): Doubt {
  const call = code(site.node.kind === "call" ? site.node.name : "eval");
  switch (kind) {
    case "pattern":
      return { kind: "run-time-code", site, sentence: `${call} is given a name that ${code(name)} fits` };
    case "unparsed":
      return { kind: "run-time-code", site, sentence: `${code(name)} occurs in a file with a syntax error` };
    case "eval":
      return { kind: "unreadable-code", site, sentence: `the code that ${call} evaluates sets it` };
    case "elsewhere":
      return { kind: "computed-name", site, sentence: `${call} sets it under a computed name` };
  }
}

/** The doubts from code that may set a variable without naming it. Every large project has some far away. */
export function hiddenWriteDoubts(
  program: Program,
  lookup: Namespace,
  name: string,
  reach: "near" | "anywhere" = "near",
): Doubt[] {
  return hiddenWritesOf(program, lookup, name)
    .filter(({ kind }) => kind !== "elsewhere" || reach === "anywhere")
    .map((write) => doubtFrom(write, name));
}

/** The doubt that a part of the ancestor chain which we do not know sets a variable. */
export function unknownAncestorDoubts(lookup: Namespace): Doubt[] {
  return chainGapsOf(lookup)
    .slice(0, 1)
    .map((gap) => ({
      kind: "unread-ancestor",
      site: gap.site,
      sentence: `code that was not read sets it (${describeGap(gap)})`,
    }));
}

/** The doubt from an assignment whose object we do not know, as in a block that is run with another `self`. */
export function unknownObjectDoubt(write: Site, name: string): Doubt {
  return { kind: "run-time-code", site: write, sentence: `${code(name)} is set for an object that is not known` };
}
