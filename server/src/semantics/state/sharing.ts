import { descendantsOf, hasAncestor } from "../../graph/ancestors";
import { HOOKS } from "../../graph/method";
import { findSuperMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { literalName } from "../../syntax/nodes";
import { contains, descendants } from "../../syntax/walk";
import { isClassSide, subjectOf } from "../chains/sides";
import type { Program } from "../program";
import { type Actor, actsInBody, bySubject } from "./actors";
import { changeInPlace, returnsVariable } from "./changes";
import { actorsOfTouch, askersOf, type Touch } from "./class-variable-changes";
import { rivalOwners, settersOf } from "./class-variables";
import { enclosing } from "./surroundings";

const ENROLS = /^(register|subscribe)(_|$)|^add_(observer|listener|subscriber)/;
const FIXED_VALUE =
  /^(nil|true|false|string|symbol|number|regexp|constant|root|defined|not|and|or|if|case|clause|sequence)$/;

/** The classes and modules that get the methods of these owners, subclasses included. */
export function takersOf(owners: readonly Namespace[]): Namespace[] {
  const lookups = [...new Set(owners)]
    .flatMap(descendantsOf)
    .filter(({ kind, attached }) => kind !== "module" && attached?.type !== "instance");
  return [...new Set(lookups.map(subjectOf))];
}

function overtakenOwners(program: Program, name: string): Set<Namespace> {
  return new Set([...settersOf(program, name).keys()].flatMap((base) => rivalOwners(program, base, name)));
}

/** Whether a second owner makes Ruby raise, which is the greater fault. */
export function isOvertaken(program: Program, owner: Namespace, name: string): boolean {
  return program.memo(overtakenOwners, name).has(owner);
}

/** `register :csv, self` says whose entry it makes, whatever the method does with it. */
function namesItself({ subject, calls }: Actor): boolean {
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
export function collectsClasses(program: Program, change: Touch): boolean {
  return (
    change.stored === "given" &&
    !change.inPlace &&
    actorsOfTouch(program, change).some(
      ({ calls: [call] }) =>
        call && !call.onSelf && ENROLS.test(call.name) && call.args.some(({ kind }) => kind === "self"),
    )
  );
}

/** `return if @@loaded; @@loaded = true` is meant to happen once for all. */
function guardsItself({ use }: Touch, touches: readonly Touch[]): boolean {
  return (
    use.node.kind === "cvar" &&
    use.region.methods.length > 0 &&
    touches.some((other) => other.use !== use && other.use.region === use.region)
  );
}

/** A method or a test that calls one writer twice sets the value for a while, and puts the old one back. */
function restores(program: Program, { calls }: Actor): boolean {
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
  { owner, inPlace, use }: Touch,
  touches: readonly Touch[],
  changers: readonly Actor[],
): boolean {
  if (owner.kind === "module" && inPlace && hasCollector(program, touches, changers)) return true;
  const askers = askersOf(program, touches);
  if (askers.some(({ subject }) => subject !== owner)) return false;
  if (owner.kind === "module")
    return touches.some(
      (touch) =>
        !touch.stored &&
        touch.use.region.methods.some((method) => method.owner === owner.singleton && !HOOKS.has(method.name)),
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
export function isHandedOver(touches: readonly Touch[]): boolean {
  // `||=` and `+=` read it too.
  const reads = touches.filter(
    ({ stored, use }) => (!stored || ("access" in use && use.access !== "write")) && use.region.methods.length > 0,
  );
  return (
    reads.length > 0 &&
    touches.every(({ inPlace }) => !inPlace) &&
    reads.every(({ use: read }) =>
      touches.some(
        ({ use, value }) => value?.kind === "nil" && use.region === read.region && use.node.start > read.node.start,
      ),
    )
  );
}

/** Whether all that ever changes a variable are class bodies which assign it the same literals and constants. */
export function isAlwaysTheSame({ graph }: Program, touches: readonly Touch[]): boolean {
  const meaningOf = ({ use: { file, region, unit }, value, inPlace, variable }: Touch): unknown[] | undefined => {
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
  const [first, ...others] = touches.filter(({ stored }) => stored).map(meaningOf);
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
export function isProcessWide(program: Program, module: Namespace, touches: readonly Touch[]): boolean {
  const changes = touches.filter(({ stored }) => stored);
  const isOwn = ({ use }: Touch): boolean =>
    use.region.methods.some(({ owner, name }) => owner === module.singleton && !HOOKS.has(name));
  const isForHost = (change: Touch): boolean => {
    const { stored, value, use, base } = change;
    // `@@level = @saved` puts back what was there. Anything else that comes from `self` is the host's, and so may a count be.
    if ((stored === "derived" && value?.kind !== "ivar") || (stored === "tally" && value?.kind === "number"))
      return true;
    return use.region.methods.length === 0 ? base !== module : actorsOfTouch(program, change).some(actsInBody);
  };
  return (
    module.kind === "module" &&
    changes.some((change) => isOwn(change) && "access" in change.use && change.use.access === "write") &&
    !changes.some((change) => !isOwn(change) && isForHost(change))
  );
}

/** Whether hosts add to a collection that none of them reads, for the one host that does: it alone calls the reader, in a method of its own. */
function hasCollector(program: Program, touches: readonly Touch[], changers: readonly Actor[]): boolean {
  const reads = touches.filter(({ use, inPlace, stored }) => !inPlace && (!stored || use.region.methods.length > 0));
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
export function changersOf(program: Program, change: Touch, touches: readonly Touch[]): readonly Actor[] {
  const actors = actorsOfTouch(program, change).filter((actor) => !restores(program, actor));
  switch (change.stored) {
    case "given":
      return change.inPlace ? actors.filter((actor) => !namesItself(actor)) : actors;
    case "derived":
      return actors;
    case "fixed":
      return guardsItself(change, touches)
        ? []
        : actors.filter(
            (actor) =>
              actsInBody(actor) ||
              (actor.exact && actor.calls.length > 0 && (!change.inPlace || change.use.region.methods.length === 0)),
          );
    default:
      return [];
  }
}

/** Whether an assignment that is written in a subclass or host declares a value for it, and is not just work on the shared one. */
export function redeclares(change: Touch, touches: readonly Touch[]): boolean {
  const { use, stored, inPlace, value, base } = change;
  const { methods } = use.region;
  if (methods.length === 0) {
    const overwrites = "access" in use && use.access === "write" && stored !== "tally";
    return overwrites || stored === "fixed" || (stored === "common" && inPlace !== undefined && !inPlace.memoises);
  }
  if (inPlace || stored === "tally" || !value || value.kind === "nil") return false;
  const overridden = methods.map(({ owner, name }) => findSuperMethod(owner, owner, name));
  const rivals = touches.filter(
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
export function overwritesByHosts({ graph }: Program, touches: readonly Touch[]): Touch[] {
  return touches.filter((change) => {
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
      redeclares(change, touches) &&
      takersOf([owner]).some(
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
function spellsIdentifier(program: Program, { use }: Touch): boolean {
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
  tally: Touch,
  touches: readonly Touch[],
  hosts: readonly Actor[],
): readonly Actor[] {
  const { use, owner, inPlace } = tally;
  const isTotalled = touches.some((touch) =>
    touch.use.region.methods.some((method) => method.owner === owner.singleton && !HOOKS.has(method.name)),
  );
  const goesDown = touches.some(
    ({ variable }) => variable?.statement?.kind === "assign" && variable.statement.operator === "-",
  );
  if (inPlace || isTotalled || goesDown || touches.some((touch) => spellsIdentifier(program, touch))) return [];
  if ([name, ...use.region.methods.map((method) => method.name)].some((each) => FOR_ALL.test(each))) return [];
  const adders = actorsOfTouch(program, tally).filter(({ exact }) => exact);
  return (
    [adders, /(^|[_@])ids?(_|$)/.test(name) ? [] : hosts].find((actors) => areSeveral(program, actors, actors)) ?? []
  );
}

/**
 * A tally is suspect if it is asked of one class while another adds to it or is asked too, and its owner never is:
 * `Cat.new`, then `Dog.count`. Returns those classes, the ones that are asked first.
 */
export function askedApart(program: Program, name: string, tally: Touch, touches: readonly Touch[]): Actor[] {
  const adders = actorsOfTouch(program, tally).filter(({ exact }) => exact);
  const asked = askersOf(program, touches);
  const { region, file, unit } = tally.use;
  const answers =
    asked.length === 0 &&
    !tally.inPlace &&
    touches.every(({ use }) => use.region === region || use.region.methods.length === 0) &&
    region.methods.every((method) => method.name !== "initialize" && !SEQUENCE.test(method.name)) &&
    file.unit(unit).body.length === 1;
  const askers = answers ? adders : asked;
  const isMeantForAll =
    askers.some(({ subject }) => subject === tally.owner) || (SEQUENCE.test(name) && bySubject(asked).length < 2);
  return !isMeantForAll && areSeveral(program, [...askers, ...adders], askers) ? bySubject([...askers, ...adders]) : [];
}

/** Whether what one of the first does reaches one of the second, other than as a subclass takes after its parent. Both must be in one process. */
export function areSeveral({ graph }: Program, first: readonly Actor[], second: readonly Actor[]): boolean {
  const others = bySubject(second);
  return bySubject(first).some((a) =>
    others.some((b) => !hasAncestor(b.subject, a.subject) && graph.loadTogether(a.site.file, b.site.file)),
  );
}

/** The class or module behind any number of singleton classes. */
export function ultimateSubject(lookup: Namespace): Namespace {
  return lookup.attached ? ultimateSubject(subjectOf(lookup)) : lookup;
}
