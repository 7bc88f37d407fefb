import type { Fix, Location } from "../../evidence/finding";
import { HOOKS, type Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { paragraphs } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { commentsOf, placeAtStart, placeBefore } from "../editing/moves";
import { addToSections, withHeadings } from "../editing/visibility";
import { mayBeCalledOnModule } from "../safety/lost-methods";
import { methodNamesOf } from "../safety/new-methods";
import { type Effect, proofOf, UNSAFE } from "../safety/proof";
import { cannotRunOn } from "../safety/raising-code";
import { type Departure, departureOf } from "./departure";
import { instanceForwarders, wantedOnInstances } from "./for-instances";
import { classMethodsOf, type Group } from "./group";
import { keepingConstants, liftMembers } from "./lift";
import type { Member } from "./members";
import type { Need } from "./needs";
import { signatureSupport } from "./signatures";
import { canMoveTo, existingTargets, newTarget, type Target } from "./target";
import { wireClassMethods } from "./wiring";

const KEEP = ["extend ClassMethods"];

/** The steps that put members into `ClassMethods`, and where they arrive. */
interface Relocation {
  readonly steps: readonly Step[];
  readonly to: Location;
}

interface Move {
  readonly module: Namespace;
  readonly members: readonly Member[];
  readonly departure: Departure;
  /** Whether the module is to extend `ClassMethods`, so that `Mod.x` goes on working. */
  readonly keeps: boolean;
  /** Whether the code must stay in the module's lexical scope, for the sake of its `@@vars`. */
  readonly keepsScope: boolean;
}

/** A hook cannot hand out what is defined only after it has fired. */
export function isMixedInBefore(module: Namespace, { time }: Method): boolean {
  return !classMethodsOf(module) && module.hosts.some((mixing) => mixing.time < time);
}

function extendsItselfInTime({ module, members }: Move, { home, anchor }: Target): boolean {
  const extension = module.singleton.mixins.find(({ mixin }) => mixin === classMethodsOf(module));
  if (!extension) return false;
  const next = home.statements[home.statements.indexOf(anchor) + 1];
  return extension.time < (members[0]?.methods[0]?.time ?? 0) || extension.site?.node === next;
}

function intoExisting(program: Program, move: Move, target: Target): Relocation | undefined {
  const { members, departure, keeps } = move;
  const to = placeAtStart(target.body);
  const sections = liftMembers(program, members, target.scope, to, departure.orphans);
  const support = signatureSupport(program, members, target.body);
  if (!sections || !support) return undefined;
  const extension = keeps && !extendsItselfInTime(move, target) ? KEEP : [];
  const steps: Step[] = [
    ...departure.steps,
    { body: target.body, kind: "start", code: support },
    ...addToSections(target.body, sections),
    { body: target.home, kind: "after", statement: target.anchor, code: extension },
  ];
  return { steps, to };
}

/** `ClassMethods` is opened where the first member stands. */
function intoNew(program: Program, move: Move, { home, anchor, body }: Member): Relocation | undefined {
  const { module, members, departure, keepsScope } = move;
  const opening = newTarget(program, module, home, keepsScope);
  // `ClassMethods.module_eval` needs the constant to be there.
  const isOpenedLater = (each: Target): boolean => each.body.file !== body.file || each.anchor.start > anchor.start;
  if (!opening || (keepsScope && existingTargets(program, module).some(isOpenedLater))) return undefined;
  const extension = move.keeps ? KEEP : [];

  const isWholeBody = departure.emptied.some(({ owner }) => owner === anchor);
  if (isWholeBody && members.every((member) => member.anchor === anchor) && departure.steps.length === 1) {
    const steps: Step[] = [
      replace(body.file, { start: anchor.start, end: body.start }, opening.header),
      ...members.flatMap((member) => keepingConstants(program, member, opening.scope)),
      { body: home, kind: "after", statement: anchor, code: extension },
    ];
    return { steps, to: placeAtStart(body) };
  }

  const to = placeBefore(home, anchor);
  const sections = liftMembers(program, members, opening.scope, to, departure.orphans);
  const support = signatureSupport(program, members);
  if (!sections || !support) return undefined;
  const code = paragraphs([opening.wrap(paragraphs([support, withHeadings(sections)])), extension]);
  return { steps: [{ body: home, kind: "before", statement: anchor, code }, ...departure.steps], to };
}

function relocate(program: Program, move: Move): Relocation | undefined {
  const { module, members, keepsScope } = move;
  const [first] = members;
  if (!first || members.some(({ body }) => body.file !== first.body.file)) return undefined;
  const target = existingTargets(program, module)
    .filter(({ scope }) => !keepsScope || scope.namespace === module)
    .find((each) => members.every((member) => canMoveTo(program, module, member, each)));
  return target ? intoExisting(program, move, target) : intoNew(program, move, first);
}

/** Once the module extends `ClassMethods`, the other methods in there must not hide any that it answers now, such as `name`. */
function canExtendItself(module: Namespace): boolean {
  const classMethods = classMethodsOf(module);
  if (!classMethods || module.singleton.segment.includes(classMethods)) return true;
  if (classMethods.singleton.methods.has("extended") || classMethods.singleton.segment.length > 1) return false;
  const hides = (name: string): boolean =>
    (findMethod(module.singleton, name)?.owner ?? module.singleton) !== module.singleton;
  return !methodNamesOf(classMethods).some((name) => HOOKS.has(name) || hides(name));
}

/** The methods that do not raise each time that they are called on the module. */
export function workingOnModule(program: Program, { methods, module }: Group): Method[] {
  return methods.filter((method) => !cannotRunOn(program, method, module.singleton));
}

/** Whether the module must go on answering some methods: something calls them on it, or may. */
export function isNeededOnModule(program: Program, group: Group): boolean {
  const { methods, module, called } = group;
  if (called || wantedOnInstances(program, module, methods).length > 0) return true;
  return workingOnModule(program, group).some((method) => mayBeCalledOnModule(program, method, methods));
}

function effectsOfMove({ module, methods }: Group, to: Location, keeps: boolean): Effect[] {
  const moves = methods.map((method): Effect => ({ kind: "moved-method", method, to }));
  const classMethods = classMethodsOf(module);
  if (!keeps || !classMethods || module.singleton.segment.includes(classMethods)) return moves;
  const names = methodNamesOf(classMethods).filter((name) => !module.singleton.methods.has(name));
  return [...moves, { kind: "new-methods", lookup: module.singleton, names, from: classMethods }];
}

/** The module's own first values of `@ivars`, once only the hosts use them. */
function removingDefaults({ defaults = [] }: Group): Step[] {
  return defaults.flatMap((site): Step[] => {
    const place = enclosingStatement(site);
    const isBare = place?.statement === site.node && commentsOf(place.body, site.node).length === 0;
    return isBare ? [{ ...place, kind: "remove" }] : [];
  });
}

/** Moves a group into `ClassMethods`. With `keeps`, the module extends that too. */
export function moveFix(program: Program, group: Group, meant: Method, needs: readonly Need[], keeps: boolean): Fix[] {
  const { module, members, methods, state, actsOnSelf, defaults } = group;
  const [first = meant] = methods;
  const classMethods = classMethodsOf(module);
  if (!members || isMixedInBefore(module, first) || (keeps && !canExtendItself(module))) return [];
  if (state === "module" && !(actsOnSelf && defaults)) return [];
  if (classMethods && methods.some(({ name }) => findMethod(classMethods, name))) return [];
  const departure = departureOf(program, module, members);
  const keepsScope = group.usesClassVariables;
  const relocation = departure && relocate(program, { module, members, departure, keeps, keepsScope });
  if (!relocation) return [];

  const wiring = wireClassMethods(program, { module, methods, needs, near: first.site, at: relocation.to, defaults });
  const forwarders = instanceForwarders(program, module, methods);
  const effects = [...effectsOfMove(group, relocation.to, keeps), ...wiring.effects, ...forwarders.effects];
  const isOptional = keeps && !isNeededOnModule(program, group);
  return makeFix(
    `Move \`${meant.name}\` into \`ClassMethods\`${isOptional ? `, and keep \`${module.label}.${meant.name}\`` : ""}`,
    state === "none" && !wiring.wraps ? proofOf(program, ...effects) : UNSAFE,
    editsFor([...wiring.steps, ...relocation.steps, ...forwarders.steps, ...(keeps ? [] : removingDefaults(group))]),
  );
}
