import { type Ancestor, explainAncestors } from "../graph/ancestors";
import type { Namespace } from "../graph/namespace";
import { inProject } from "../semantics/loading/origins";
import { describeArrival, describeGaps, placeOfMixing } from "../views/causes";
import { declarationOf, librariesOf, libraryOf } from "../views/places";
import { plainPhrase, printable } from "../views/plain-text";
import { gapsOfBothSides } from "./ancestors-json";
import { shortPlace, shownPlace } from "./shown-places";

/** A longer name pushes its own explanation to the right, and not everybody's. */
const WIDEST_NAME_COLUMN = 56;
const NAMED_LIBRARIES = 4;

/** One entry of a chain, or a run of library entries that is folded into one line. */
type Row = readonly [Ancestor, ...Ancestor[]];

/** A superclass has a line of its own, and so has a library's mixin that the project names. */
function isFoldable({ namespace, route }: Ancestor): boolean {
  const mixing = route.at(-1);
  return mixing !== undefined && libraryOf(namespace) !== undefined && !inProject(placeOfMixing(mixing));
}

function foldedRows(chain: readonly Ancestor[]): Row[] {
  const rows: [Ancestor, ...Ancestor[]][] = [];
  for (const entry of chain) {
    const last = rows.at(-1);
    if (last && isFoldable(last[0]) && isFoldable(entry)) last.push(entry);
    else rows.push([entry]);
  }
  return rows;
}

/** "41 from activerecord, 12 from activemodel" */
function countsByLibrary(row: Row): string {
  const namespaces = row.map(({ namespace }) => namespace);
  const libraries = librariesOf(namespaces);
  const count = (among: readonly string[]): number =>
    namespaces.filter((each) => among.includes(libraryOf(each) ?? "")).length;
  const named = libraries.slice(0, NAMED_LIBRARIES).map((library) => `${count([library])} from ${library}`);
  const others = count(libraries.slice(NAMED_LIBRARIES));
  return printable([...named, ...(others > 0 ? [`${others} from others`] : [])].join(", "));
}

/** @param inFull Whether each library entry gets a line, and each library file its whole path. */
export function ancestorsAsText(namespace: Namespace, inFull: boolean): string {
  // Whoever asks for a library's class wants to see that library.
  const folds = !inFull && libraryOf(namespace) === undefined;
  const rowsOf = (side: Namespace): Row[] =>
    folds ? foldedRows(explainAncestors(side)) : explainAncestors(side).map((entry) => [entry]);
  const [instance, singleton] = [rowsOf(namespace), rowsOf(namespace.singleton)];
  const single = [...instance, ...singleton].filter((row) => row.length === 1);
  const width = Math.min(WIDEST_NAME_COLUMN, Math.max(...single.map(([entry]) => entry.namespace.label.length)));
  const place = inFull ? shownPlace : shortPlace;
  const line = (row: Row): string => {
    if (row.length > 1) return `  ... ${countsByLibrary(row)}`;
    const arrival = plainPhrase(describeArrival(row[0], namespace), place);
    return `  ${printable(row[0].namespace.label).padEnd(width)}  ${arrival}`.trimEnd();
  };
  const declaration = declarationOf(namespace);
  const gaps = describeGaps(gapsOfBothSides(namespace)).map((gap) => `  ${plainPhrase(gap, place)}`);
  const isFolded = single.length < instance.length + singleton.length;
  return [
    printable(`${namespace.kind} ${namespace.label}${declaration ? `, ${place(declaration)}` : ""}`),
    "",
    "Instance side",
    ...instance.map(line),
    "",
    "Class side",
    ...singleton.map(line),
    ...(gaps.length > 0 ? ["", "May be incomplete", ...gaps] : []),
    ...(isFolded ? ["", "--libraries lists the entries that are folded."] : []),
    "",
  ].join("\n");
}
