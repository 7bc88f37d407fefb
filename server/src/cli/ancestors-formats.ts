import { type Ancestor, ancestorsOf, chainGapsOf, explainAncestors } from "../graph/ancestors";
import type { Gap } from "../graph/gap";
import type { Namespace } from "../graph/namespace";
import { describeArrival, describeGaps } from "../views/causes";
import { declarationOf } from "../views/places";
import { plainPhrase, printable } from "../views/plain-text";
import { shownPlace } from "./shown-places";

/** A longer name pushes its own explanation to the right, and not everybody's. */
const WIDEST_NAME_COLUMN = 56;

function gapsOfBothSides(namespace: Namespace): Gap[] {
  return [...chainGapsOf(namespace), ...chainGapsOf(namespace.singleton)];
}

export function ancestorsAsText(namespace: Namespace): string {
  const [instance, singleton] = [explainAncestors(namespace), explainAncestors(namespace.singleton)];
  const width = Math.min(
    WIDEST_NAME_COLUMN,
    Math.max(...[...instance, ...singleton].map((entry) => entry.namespace.label.length)),
  );
  const row = (entry: Ancestor): string =>
    `  ${printable(entry.namespace.label).padEnd(width)}  ${plainPhrase(describeArrival(entry, namespace), shownPlace)}`.trimEnd();
  const declaration = declarationOf(namespace);
  const gaps = describeGaps(gapsOfBothSides(namespace)).map((gap) => `  ${plainPhrase(gap, shownPlace)}`);
  return [
    printable(`${namespace.kind} ${namespace.label}${declaration ? `, ${shownPlace(declaration)}` : ""}`),
    "",
    "Instance side",
    ...instance.map(row),
    "",
    "Class side",
    ...singleton.map(row),
    ...(gaps.length > 0 ? ["", "May be incomplete", ...gaps] : []),
    "",
  ].join("\n");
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
