import type { Namespace } from "../../graph/namespace";
import { contractOf, type Need } from "../../semantics/chains/contract";
import type { Program } from "../../semantics/program";
import { declarationOf } from "../places";
import { type Block, code, joined, paragraph, type Phrase, say, series, strong } from "../prose";

const MOST_NEEDS = 10;
const MOST_HOSTS = 3;

const PREFIXES: Record<Need["kind"], string> = {
  method: "",
  "class-method": "self.class.",
  constant: "::",
  variable: "",
};

function nameOfNeed({ kind, name, site }: Need): Phrase {
  return code(PREFIXES[kind] + name, site);
}

/** "`title` in `Crate`" */
function whereMissing(need: Need): Phrase {
  const hosts = need.lacking.map((host) => code(host.label, declarationOf(host)));
  return say`${nameOfNeed(need)} in ${series(hosts, MOST_HOSTS)}`;
}

/** What a mixin needs from its hosts, and which of them show no sign of it. */
export function describeContract(module: Namespace, program: Program): Block[] {
  const needs = module.kind === "module" ? contractOf(program, module) : [];
  if (needs.length === 0) return [];
  // A method that is defined nowhere, such as `turbo_stream`, most likely comes from a gem that was not read.
  const isKnown = ({ kind, name }: Need): boolean => !kind.endsWith("method") || program.graph.knowsMethod(name);
  const unmet = needs.filter((need) => need.lacking.length > 0 && isKnown(need));
  const all = paragraph(say`${strong("Needs from a host")} ${series(needs.map(nameOfNeed), MOST_NEEDS)}`);
  if (unmet.length === 0) return [all];
  const more = unmet.length > MOST_NEEDS ? `; and ${unmet.length - MOST_NEEDS} more` : "";
  return [
    all,
    paragraph(say`${strong("Not found")} ${joined(unmet.slice(0, MOST_NEEDS).map(whereMissing), "; ")}${more}`),
  ];
}
