import { ancestorsOf, chainGapsOf } from "../graph/ancestors";
import type { Gap } from "../graph/gap";
import type { Namespace } from "../graph/namespace";
import { describeGaps } from "../views/causes";
import { plainPhrase } from "../views/plain-text";
import { shownPlace } from "./shown-places";

export function gapsOfBothSides(namespace: Namespace): Gap[] {
  return [...chainGapsOf(namespace), ...chainGapsOf(namespace.singleton)];
}

/** One line for each class or module, under the name that it was asked for by. */
export function ancestorsAsJson(namespaces: ReadonlyMap<string, Namespace>): string {
  const labels = (namespace: Namespace): string[] => ancestorsOf(namespace).map(({ label }) => label);
  const lines = [...namespaces].map(([name, namespace]) => {
    const gaps = describeGaps(gapsOfBothSides(namespace)).map((gap) => plainPhrase(gap, shownPlace));
    const entry = {
      instance: labels(namespace),
      singleton: labels(namespace.singleton),
      complete: gaps.length === 0,
      ...(gaps.length > 0 && { gaps }),
    };
    return `  ${JSON.stringify(name)}: ${JSON.stringify(entry)}`;
  });
  return `{\n${lines.join(",\n")}\n}\n`;
}
