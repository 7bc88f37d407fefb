import { type Ancestor, explainSegment } from "../../graph/ancestors";
import { rootCause } from "../../graph/context";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { Site } from "../../syntax/source-file";
import { describeArrival, named } from "../causes";
import {
  describeSurprise,
  hasOwnMixins,
  isNamedMixin,
  isOwnMixin,
  isPrependedEntry,
  nameIn,
  notableSuperclasses,
} from "../chain-entries";
import { isCompanionName, isGenerated } from "../members/origins";
import { librariesOf } from "../places";
import { plainPhrase } from "../plain-text";
import { at, type Block, code, count, joined, type Phrase, say, series, strong, text } from "../prose";
import { runsOf } from "../runs";

// An ancestor chain in a few lines: the mixins of a class share a line, and those of libraries are only counted.

const MOST_NAMES = 36;
/** Of a superclass's mixins. Its own hover has them all. */
const MOST_INHERITED_NAMES = 4;
/** With more `ClassMethods` or `InstanceMethods` on a line, that word is said once. */
const MOST_COMPANIONS = 3;
const MOST_SUPERCLASS_LINES = 3;
/** A class with more mixins of its own needs the room, and those of its superclasses are only counted. */
const MOST_BESIDE_INHERITED = 8;

/** `Billing` for `Billing::ClassMethods`. */
function mixinLabelOf({ label }: Namespace): string {
  const parts = label.split("::");
  return parts.slice(0, parts.findLastIndex((part) => !isCompanionName(part)) + 1).join("::") || label;
}

/** The statement in a class body that set off a mixing. */
function statementOf({ route: [mixing] }: Ancestor): Site | undefined {
  return mixing?.cause ? rootCause(mixing.cause).site : mixing?.site;
}

/** "`A`, `B` and `C` — included, card.rb:2" */
function describeMixins(entries: readonly Ancestor[], subject: Namespace): Phrase[] {
  const [first, second] = entries;
  if (!first) return [];
  const name = (namespace: Namespace): Phrase => nameIn(subject, namespace, entries);
  // The name of a concern's `ClassMethods` says where it comes from.
  const isSelfEvident = first.route.at(-1)?.cause?.kind === "concern" && isCompanionName(first.namespace.simpleName);
  if (!second && !isPrependedEntry(first) && !isSelfEvident)
    return [say`${name(first.namespace)} — ${describeArrival(first, subject)}`];
  const isPlainCompanion = (entry: Ancestor): boolean =>
    isCompanionName(entry.namespace.simpleName) && describeSurprise(entry, name).length === 0;
  const companions = entries.filter(isPlainCompanion);
  const folded = companions.length > MOST_COMPANIONS ? companions : [];
  const surprises = entries.map((entry) =>
    folded.includes(entry) ? say`through ${code(entry.namespace.simpleName ?? "")}` : describeSurprise(entry, name),
  );
  const wordings = surprises.map((surprise) => plainPhrase(surprise));
  // Neighbours that came the same way say so once, after the last of them.
  const names = entries.map((entry, index) => {
    const { namespace } = entry;
    const shown = folded.includes(entry)
      ? nameIn(subject, namespace, entries, mixinLabelOf(namespace))
      : name(namespace);
    const wording = wordings[index];
    if (!wording || wording === wordings[index + 1]) return shown;
    const together = index - wordings.slice(0, index).findLastIndex((each) => each !== wording);
    return say`${shown} (${together > 1 ? `these ${together} ` : ""}${surprises[index] ?? ""})`;
  });
  const statements = new Set(entries.map((entry) => statementOf(entry)?.node));
  const where = statements.size === 1 ? at(statementOf(first)) : text(` in ${statements.size} statements`);
  const verb = first.holder.attached ? "extended" : "included";
  return [say`${series(names, MOST_NAMES)} — ${isPrependedEntry(first) ? strong("prepended") : verb}${where}`];
}

function isMixin({ route, namespace }: Ancestor): boolean {
  return route.length > 0 && !isGenerated(namespace);
}

/** "80 modules from activerecord and activemodel" */
function countLibraryModules(entries: readonly Ancestor[]): Phrase[] {
  const modules = entries.filter(isMixin);
  const libraries = librariesOf(modules.map(({ namespace }) => namespace)).map(text);
  const from = libraries.length > 0 ? say` from ${series(libraries, 2)}` : [];
  return modules.length > 0 ? [say`${count(modules.length, "module")}${from}`] : [];
}

/** "`Auditing` **prepended**; `Billing`; 80 modules from activerecord" */
function nameInherited(entries: readonly Ancestor[], subject: Namespace): Phrase {
  const own = entries.filter(isOwnMixin);
  const names = (mixins: readonly Ancestor[]): Phrase =>
    series(
      mixins.map(({ namespace }) => nameIn(subject, namespace, own)),
      MOST_INHERITED_NAMES,
    );
  const [prepended, included] = [own.filter(isPrependedEntry), own.filter((entry) => !isPrependedEntry(entry))];
  const mixins = [
    ...(prepended.length > 0 ? [say`${names(prepended)} ${strong("prepended")}`] : []),
    ...(included.length > 0 ? [names(included)] : []),
    ...countLibraryModules(entries.filter((entry) => !isOwnMixin(entry))),
  ];
  return joined(mixins, "; ");
}

/** "82 mixins, 1 prepended" */
function countInherited(entries: readonly Ancestor[]): Phrase {
  const mixins = entries.filter(isMixin);
  const prepended = mixins.filter(isPrependedEntry).length;
  return mixins.length > 0
    ? say`${count(mixins.length, "mixin")}${prepended > 0 ? `, ${prepended} prepended` : ""}`
    : [];
}

/** "`ApplicationRecord`, `ActiveRecord::Base` — superclasses, with 80 modules from activerecord" */
function describeSuperclasses(holders: readonly Namespace[], mixins: Phrase): Phrase {
  const classes = holders
    .map((holder) => attachedNamespace(holder) ?? holder)
    .map((each) => say`${named(each)}${each.origin === "unresolved" ? " (not found)" : ""}`);
  const role = holders.length === 1 ? "superclass" : "superclasses";
  return say`${joined(classes, ", ")} — ${role}${mixins.length > 0 ? say`, with ${mixins}` : ""}`;
}

/** A line ends with each superclass that has mixins of the project. */
function superclassLines(lookup: Namespace, subject: Namespace): Phrase[] {
  const superclasses = notableSuperclasses(lookup);
  if (superclasses.length === 0) return [];
  const own = explainSegment(subject).filter((entry) => isNamedMixin(entry, subject));
  if (own.length > MOST_BESIDE_INHERITED)
    return [describeSuperclasses(superclasses, countInherited(superclasses.flatMap(explainSegment)))];
  const runs = runsOf(superclasses, (previous) => !hasOwnMixins(previous));
  const shown = runs.slice(0, MOST_SUPERCLASS_LINES - 1);
  const rest = runs.slice(MOST_SUPERCLASS_LINES - 1).flat();
  return [...shown, ...(rest.length > 0 ? [rest] : [])].map((run) =>
    describeSuperclasses(run, nameInherited(run.flatMap(explainSegment), subject)),
  );
}

/** One side of a class or module. `lookup` is the class or module itself, or its singleton class. */
export function describeSide(title: string, lookup: Namespace, subject: Namespace): Block[] {
  const segment = explainSegment(lookup);
  const isNamed = (entry: Ancestor): boolean => isNamedMixin(entry, subject);
  const mixins = segment.filter(isNamed);
  const prepended = describeMixins(mixins.filter(isPrependedEntry), subject);
  const itself = lookup === subject ? code(subject.label) : text("its own methods");
  const included = describeMixins(
    mixins.filter((entry) => !isPrependedEntry(entry)),
    subject,
  );
  const others = countLibraryModules(segment.filter((entry) => !isNamed(entry)));
  const own =
    included.length + others.length > 0 ? say`${itself}, then ${joined([...included, ...others], "; with ")}` : itself;
  const superclasses = superclassLines(lookup, subject);
  // A class with no mixins of its own needs no line of its own.
  const rest =
    own === itself && superclasses[0]
      ? superclasses.with(0, say`${itself}, then ${superclasses[0]}`)
      : [own, ...superclasses];
  const lines = [...prepended, ...rest].map((line, index) => say`${index === 0 ? strong(title) : "then"} ${line}`);
  return [{ kind: "lines", lines }];
}
