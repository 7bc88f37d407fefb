import { hasAncestor } from "../../graph/ancestors";
import { HOOKS } from "../../graph/method";
import { findSuperMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { literalName } from "../../syntax/nodes";
import { contains, descendants } from "../../syntax/walk";
import { isClassSide, subjectOf } from "../chains/sides";
import type { Program } from "../program";
import { askersOf, type Reference, runsOfReference } from "./class-variable-references";
import { rivalOwners, settersOf } from "./class-variables";
import { classesWith } from "./families";
import { changeInPlace, returnsVariable } from "./in-place-changes";
import { isMacroCall, onePerClass, type Run } from "./runs";
import { enclosing } from "./surroundings";

const ENROLS = /^(register|subscribe)(_|$)|^add_(observer|listener|subscriber)/;
const FIXED_VALUE =
  /^(nil|true|false|string|symbol|number|regexp|constant|root|defined|not|and|or|if|case|clause|sequence)$/;

function overtakenOwners(program: Program, name: string): Set<Namespace> {
  return new Set([...settersOf(program, name).keys()].flatMap((base) => rivalOwners(program, base, name)));
}

/** Whether a second owner makes Ruby raise, which is the greater fault. */
export function isOvertaken(program: Program, owner: Namespace, name: string): boolean {
  return program.memo(overtakenOwners, name).has(owner);
}

/** `register :csv, self` says whose entry it makes, whatever the method does with it. */
function namesItself({ subject, calls }: Run): boolean {
  return (
    calls[0]?.args.some((argument) =>
      contains(
        argument,
        (node) => node.kind === "self" || (node.kind === "constant" && node.name === subject.simpleName),
      ),
    ) ?? false
  );
}

/** `Formats.register self, :csv` hands a class to a registry, even one that is replaced rather than changed in place. */
export function collectsClasses(program: Program, change: Reference): boolean {
  return (
    change.stored === "given" &&
    !change.inPlace &&
    runsOfReference(program, change).some(
      ({ calls: [call] }) =>
        call && !call.onSelf && ENROLS.test(call.name) && call.args.some(({ kind }) => kind === "self"),
    )
  );
}

/** `return if @@loaded; @@loaded = true` is meant to happen once for all. */
function guardsItself({ use }: Reference, references: readonly Reference[]): boolean {
  return (
    use.node.kind === "cvar" &&
    use.region.methods.length > 0 &&
    references.some((other) => other.use !== use && other.use.region === use.region)
  );
}

/** A method or a test that calls one writer twice sets the value for a while, and puts the old one back. */
function restores(program: Program, { calls }: Run): boolean {
  return calls.some(
    (call) =>
      (call.unit > 0 || !call.region.selves) &&
      /\w=$/.test(call.name) &&
      program
        .uses(call.file, call.unit)
        .calls.some(
          (other) => other !== call && other.name === call.name && (call.unit > 0 || other.region === call.region),
        ),
  );
}

/** Whether all the classes contribute to one collection, which only its owner is asked for, or one host reads for all. */
export function isCentral(
  program: Program,
  { owner, inPlace, use }: Reference,
  references: readonly Reference[],
  changers: readonly Run[],
): boolean {
  if (owner.kind === "module" && inPlace && hasCollector(program, references, changers)) return true;
  const askers = askersOf(program, references);
  if (askers.some(({ subject }) => subject !== owner)) return false;
  if (owner.kind === "module")
    return references.some(
      (reference) =>
        !reference.stored &&
        reference.use.region.methods.some((method) => method.owner === owner.singleton && !HOOKS.has(method.name)),
    );
  const enrols = changers.every(({ calls }) => calls.some(({ name }) => ENROLS.test(name)));
  const byInstances = use.region.selves?.classes.some(isClassSide) === false;
  return (
    inPlace !== undefined &&
    (enrols || (askers.length > 0 && (byInstances || askers.every(({ calls }) => (calls[0]?.args.length ?? 0) > 0))))
  );
}

/**
 * Whether a variable only carries a value from one call to the next, as from Rake's `desc` to `task`:
 * each method that reads it goes on to set it to nil, so nothing is left for another class to find.
 */
export function isHandedOver(references: readonly Reference[]): boolean {
  // `||=` and `+=` read it too.
  const reads = references.filter(
    ({ stored, use }) => (!stored || ("access" in use && use.access !== "write")) && use.region.methods.length > 0,
  );
  return (
    reads.length > 0 &&
    references.every(({ inPlace }) => !inPlace) &&
    reads.every(({ use: read }) =>
      references.some(
        ({ use, value }) => value?.kind === "nil" && use.region === read.region && use.node.start > read.node.start,
      ),
    )
  );
}

/** Whether all that ever changes a variable are class bodies which assign it the same literals and constants. */
export function isAlwaysTheSame({ graph }: Program, references: readonly Reference[]): boolean {
  const meaningOf = ({ use: { file, region, unit }, value, inPlace, variable }: Reference): unknown[] | undefined => {
    const [scope] = region.scopes;
    if (
      !value ||
      !scope ||
      inPlace ||
      unit > 0 ||
      variable?.access !== "write" ||
      contains(value, ({ kind }) => !FIXED_VALUE.test(kind))
    )
      return undefined;
    return [
      file.slice(value).replace(/\s+/g, " "),
      ...descendants(value).map((node) => graph.resolveConstant(node, scope, file)),
    ];
  };
  const [first, ...others] = references.filter(({ stored }) => stored).map(meaningOf);
  return (
    first !== undefined &&
    others.length > 0 &&
    others.every((other) => other?.every((part, index) => part === first[index]))
  );
}

/**
 * Whether a mixin's variable is a setting or a log of the whole process: the module assigns it in a method of its own,
 * as `Output.reset` does, and no class declares a value for itself in its body.
 */
export function isProcessWide(program: Program, module: Namespace, references: readonly Reference[]): boolean {
  const changes = references.filter(({ stored }) => stored);
  const isOwn = ({ use }: Reference): boolean =>
    use.region.methods.some(({ owner, name }) => owner === module.singleton && !HOOKS.has(name));
  const isForHost = (change: Reference): boolean => {
    const { stored, value, use, base } = change;
    // `@@level = @saved` puts back what was there. Anything else that comes from `self` is the host's, and so may a count be.
    if ((stored === "derived" && value?.kind !== "ivar") || (stored === "tally" && value?.kind === "number"))
      return true;
    return use.region.methods.length === 0 ? base !== module : runsOfReference(program, change).some(isMacroCall);
  };
  return (
    module.kind === "module" &&
    changes.some((change) => isOwn(change) && "access" in change.use && change.use.access === "write") &&
    !changes.some((change) => !isOwn(change) && isForHost(change))
  );
}

/** Whether hosts add to a collection that none of them reads, for the one host that does: it alone calls the reader, in a method of its own. */
function hasCollector(program: Program, references: readonly Reference[], changers: readonly Run[]): boolean {
  const reads = references.filter(({ use, inPlace, stored }) => !inPlace && (!stored || use.region.methods.length > 0));
  const readers = reads.flatMap(
    ({ use }) => use.region.methods.find((method) => returnsVariable(method, use.node)) ?? [],
  );
  const calls = readers
    .flatMap((reader) => program.callsNamed(reader.name))
    .filter((call) => !changeInPlace(program, call));
  const [collector, another] = new Set(
    calls.map(
      ({
        onSelf,
        region: {
          methods: [method],
        },
      }) => (onSelf && method ? subjectOf(method.owner) : undefined),
    ),
  );
  return (
    readers.length === reads.length &&
    collector?.kind === "class" &&
    !another &&
    calls.every(({ onSelf, region }) => onSelf && region.methods.length > 0) &&
    changers.some(({ subject }) => !hasAncestor(subject, collector))
  );
}

/** Those who make a change that looks meant for themselves alone. */
export function changersOf(program: Program, change: Reference, references: readonly Reference[]): readonly Run[] {
  const runs = runsOfReference(program, change).filter((run) => !restores(program, run));
  switch (change.stored) {
    case "given":
      return change.inPlace ? runs.filter((run) => !namesItself(run)) : runs;
    case "derived":
      return runs;
    case "fixed":
      return guardsItself(change, references)
        ? []
        : runs.filter(
            (run) =>
              isMacroCall(run) ||
              (run.exact && run.calls.length > 0 && (!change.inPlace || change.use.region.methods.length === 0)),
          );
    default:
      return [];
  }
}

/** Whether an assignment that is written in a subclass or host declares a value for it, and is not just work on the shared one. */
export function redeclares(change: Reference, references: readonly Reference[]): boolean {
  const { use, stored, inPlace, value, base } = change;
  const { methods } = use.region;
  if (methods.length === 0) {
    const overwrites = "access" in use && use.access === "write" && stored !== "tally";
    return overwrites || stored === "fixed" || (stored === "common" && inPlace !== undefined && !inPlace.memoises);
  }
  if (inPlace || stored === "tally" || !value || value.kind === "nil") return false;
  const overridden = methods.map(({ owner, name }) => findSuperMethod(owner, owner, name));
  const rivals = references.filter(
    (other) =>
      other.base !== base &&
      other.value &&
      other.value.kind !== "nil" &&
      other.stored !== "tally" &&
      other.use.file.slice(other.value) !== (stored === "derived" || stored === "given" ? "" : use.file.slice(value)),
  );
  return rivals.some(
    (other) =>
      other.use.region.methods.some(
        (method) => overridden.includes(method) || methods.some(({ name }) => name === method.name),
      ) ||
      (stored === "fixed" &&
        other.stored === "fixed" &&
        other.use.region.methods.length === 0 &&
        value.kind !== "true" &&
        value.kind !== "false"),
  );
}

/** The assignments with which classes mean to give themselves a value, while the variable is that of a mixin which has other hosts too. */
export function overwritesByHosts({ graph }: Program, references: readonly Reference[]): Reference[] {
  return references.filter((change) => {
    const { owner, base, accessor, stored, use } = change;
    if (
      owner.kind !== "module" ||
      base.kind !== "class" ||
      accessor ||
      !stored ||
      use.file.role !== "project" ||
      (base.superclass && hasAncestor(base.superclass, owner))
    )
      return false;
    return (
      redeclares(change, references) &&
      classesWith([owner]).some(
        (other) =>
          !hasAncestor(other, base) && other.declarations.some(({ file }) => graph.loadTogether(file, use.file)),
      )
    );
  });
}

/** Numbers that are handed out are shared on purpose, to keep them unique. */
const SEQUENCE = /(^|[_@])(ids?|uid|uniq\w*|seq\w*|serial|next|last|total|global)(_|$)/;

/** A name that says that the number is one for all. */
const FOR_ALL = /(^|[_@])(uid|uniq\w*|serial|total|global|shared)(_|$)/;

/** `"table_#{@@number}"` makes up an identifier, which is there to differ from all others. */
function spellsIdentifier(program: Program, { use }: Reference): boolean {
  const text = enclosing(program, use).find(({ kind }) => kind === "template" || kind === "symbol-template");
  return (
    text !== undefined &&
    "items" in text &&
    /^[a-zA-Z]\w*[a-z]\w*$/.test(text.items.map((item) => literalName(item) ?? "").join(""))
  );
}

/**
 * The hosts that each count with a mixin's number, as in `def next_number = @@number += 1`. Where nothing shows them doing so,
 * `hosts` stand in, but not for an id: that may be there only to differ from all others.
 */
export function countersOf(
  program: Program,
  name: string,
  tally: Reference,
  references: readonly Reference[],
  hosts: readonly Run[],
): readonly Run[] {
  const { use, owner, inPlace } = tally;
  const isTotalled = references.some((reference) =>
    reference.use.region.methods.some((method) => method.owner === owner.singleton && !HOOKS.has(method.name)),
  );
  const goesDown = references.some(
    ({ variable }) => variable?.statement?.kind === "assign" && variable.statement.operator === "-",
  );
  if (inPlace || isTotalled || goesDown || references.some((reference) => spellsIdentifier(program, reference)))
    return [];
  if ([name, ...use.region.methods.map((method) => method.name)].some((each) => FOR_ALL.test(each))) return [];
  const adders = runsOfReference(program, tally).filter(({ exact }) => exact);
  return [adders, /(^|[_@])ids?(_|$)/.test(name) ? [] : hosts].find((runs) => areSeveral(program, runs, runs)) ?? [];
}

/**
 * A tally is suspect if it is asked of one class while another adds to it or is asked too, and its owner never is:
 * `Cat.new`, then `Dog.count`. Returns those classes, the ones that are asked first.
 */
export function askedApart(program: Program, name: string, tally: Reference, references: readonly Reference[]): Run[] {
  const adders = runsOfReference(program, tally).filter(({ exact }) => exact);
  const asked = askersOf(program, references);
  const { region, file, unit } = tally.use;
  const answers =
    asked.length === 0 &&
    !tally.inPlace &&
    references.every(({ use }) => use.region === region || use.region.methods.length === 0) &&
    region.methods.every((method) => method.name !== "initialize" && !SEQUENCE.test(method.name)) &&
    file.unit(unit).body.length === 1;
  const askers = answers ? adders : asked;
  const isMeantForAll =
    askers.some(({ subject }) => subject === tally.owner) || (SEQUENCE.test(name) && onePerClass(asked).length < 2);
  return !isMeantForAll && areSeveral(program, [...askers, ...adders], askers)
    ? onePerClass([...askers, ...adders])
    : [];
}

/** Whether what one of the first does reaches one of the second, other than as a subclass takes after its parent. Both must be in one process. */
export function areSeveral({ graph }: Program, first: readonly Run[], second: readonly Run[]): boolean {
  const others = onePerClass(second);
  return onePerClass(first).some((a) =>
    others.some((b) => !hasAncestor(b.subject, a.subject) && graph.loadTogether(a.site.file, b.site.file)),
  );
}
