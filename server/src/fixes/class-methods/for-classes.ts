import type { Fix } from "../../evidence/finding";
import type { Scope } from "../../graph/context";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { editsFor, type Step } from "../editing/changes";
import { paragraphs } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { belowMixins, holds, homeOf } from "../editing/modules";
import { referenceTo } from "../editing/references";
import { addToSections, withHeadings } from "../editing/visibility";
import { methodNamesOf } from "../overriding";
import { instanceForwarders } from "./for-instances";
import { forwarder } from "./forwarders";
import { classMethodsOf, type Group, groupOf } from "./group";
import { keepingConstants, liftMembers } from "./lift";
import { departureOf, type Member } from "./members";
import { canMoveTo, existingTargets, newTarget } from "./target";
import { type Need, needsOfHosts, wireClassMethods } from "./wiring";

/** A hook cannot hand out what is defined only after it has fired. */
function isMixedInBefore(module: Namespace, { time }: Method): boolean {
  return !classMethodsOf(module) && module.hosts.some((mixing) => mixing.time < time);
}

/** Moves members into `ClassMethods`, and extends the module with that, so that `Mod.x` goes on working. */
function relocate(program: Program, module: Namespace, members: readonly Member[], keepScope: boolean): Step[] {
  const [first] = members;
  const departure = departureOf(program, module, members);
  if (!first || !departure || members.some(({ body }) => body.file !== first.body.file)) return [undefined];
  const extension = module.singleton.mixins.find(({ mixin }) => mixin === classMethodsOf(module));
  const keep = ["extend ClassMethods"];
  const target = existingTargets(program, module).find(
    (each) =>
      (!keepScope || each.scope.namespace === module) &&
      members.every((member) => canMoveTo(program, module, member, each)),
  );
  if (target) {
    const sections = liftMembers(program, members, target.scope);
    const inTime =
      extension &&
      (extension.time < (first.methods[0]?.time ?? 0) ||
        extension.site?.node === target.home.statements[target.home.statements.indexOf(target.anchor) + 1]);
    const extend: Step = { body: target.home, kind: "after", statement: target.anchor, code: inTime ? [] : keep };
    return sections ? [...departure.steps, ...addToSections(target.body, sections), extend] : [undefined];
  }
  const { home, anchor, body } = first;
  const opening = newTarget(program, module, home, keepScope);
  const reopensTooSoon =
    keepScope &&
    existingTargets(program, module).some((each) => each.body.file !== body.file || each.anchor.start > anchor.start);
  if (!opening || reopensTooSoon) return [undefined];
  const extend: Step = { body: home, kind: "after", statement: anchor, code: keep };
  if (departure.emptied.some(({ owner }) => owner === anchor) && members.every((member) => member.anchor === anchor)) {
    const header = replace(body.file, { start: anchor.start, end: body.start }, opening.header);
    return [header, ...members.flatMap((member) => keepingConstants(program, member, opening.scope)), extend];
  }
  const sections = liftMembers(program, members, opening.scope);
  return sections
    ? [
        {
          body: home,
          kind: "before",
          statement: anchor,
          code: paragraphs([opening.wrap(withHeadings(sections)), keep]),
        },
        ...departure.steps,
      ]
    : [undefined];
}

/** Once the module extends `ClassMethods`, the other methods in there must not hide any that it answers now, such as `name`. */
function canExtendItself(module: Namespace, group: Group): boolean {
  const classMethods = classMethodsOf(module);
  if (group.methods.some(({ name }) => classMethods && findMethod(classMethods, name))) return false;
  if (!classMethods || module.singleton.segment.includes(classMethods)) return true;
  const hooked = classMethods.singleton.methods.has("extended") || classMethods.singleton.segment.length > 1;
  return (
    !hooked &&
    methodNamesOf(classMethods).every(
      (name) =>
        !/^(method_missing|respond_to_missing\?)$/.test(name) &&
        (findMethod(module.singleton, name)?.owner ?? module.singleton) === module.singleton,
    )
  );
}

function moveFix(
  program: Program,
  group: Group,
  meant: Method,
  needs: readonly Need[],
): { fixes: Fix[]; overrides: boolean } {
  const { module, members, methods, state, actsOnSelf, defaults } = group;
  const [first = meant] = methods;
  if (
    !members ||
    (state === "module" && !(actsOnSelf && defaults)) ||
    isMixedInBefore(module, first) ||
    !canExtendItself(module, group)
  )
    return { fixes: [], overrides: false };
  const { steps, overrides } = wireClassMethods(program, module, methods, needs, first.site, defaults);
  const edits = editsFor([
    ...steps,
    ...relocate(program, module, members, group.usesClassVariables),
    ...instanceForwarders(program, module, methods),
  ]);
  return {
    fixes: makeFix(`Move \`${meant.name}\` into \`ClassMethods\``, state === "none" && !overrides, edits),
    overrides,
  };
}

/** Leaves methods on the module, with its state, and gives the hosts methods that call them there. */
function forwardFix(
  program: Program,
  { module, state, actsOnSelf, methods: group }: Group,
  meant: Method,
  needs: readonly Need[],
): { fixes: Fix[]; overrides: boolean } {
  const stem = meant.name.replace(/=$/, "");
  const methods = [...new Set([stem, `${stem}=`].flatMap((name) => module.singleton.methods.get(name) ?? []))].filter(
    ({ visibility }) => visibility === "public",
  );
  const home = homeOf(module, isMixedInBefore(module, meant) ? undefined : meant.site);
  const [target] = existingTargets(program, module);
  const opening = home && newTarget(program, module, home);
  const scope: Scope | undefined = target?.scope ?? opening?.scope;
  const receiver = scope && referenceTo(program, module, scope);
  const classMethods = classMethodsOf(module);
  if (!home || !receiver || !methods.includes(meant) || methods.some(({ name }) => classMethods?.methods.has(name)))
    return { fixes: [], overrides: false };

  const code = paragraphs(methods.map((method) => forwarder(method, receiver)));
  const { steps, overrides } = wireClassMethods(program, module, methods, needs, { file: home.file, node: home.owner });
  const last = isMixedInBefore(module, meant)
    ? undefined
    : group.findLast(
        ({ site, time }) => site && holds(home, site) && module.hosts.every((mixing) => mixing.time > time),
      )?.site;
  const statement = last && home.statements.find(({ end }) => end >= last.node.end);
  const block = opening?.wrap(code) ?? [];
  const placed: Step[] = target
    ? addToSections(target.body, { public: code })
    : [statement ? { body: home, kind: "after", statement, code: block } : belowMixins(home, block)];
  const edits = editsFor([...steps, ...placed, ...instanceForwarders(program, module, methods)]);
  // Whether the hosts are to share the module's variables is for the author to say. `mattr_*` has said it.
  // And `self` stays the module, which a method that acts on it may not expect.
  return {
    fixes: makeFix(
      `Forward \`${meant.name}\` from \`ClassMethods\` to \`${module.label}\``,
      state === "none" && !overrides && !actsOnSelf,
      edits,
    ),
    overrides,
  };
}

/** The move alone, as a refactoring. */
export function moveIntoClassMethods(program: Program, module: Namespace, method: Method): Fix[] {
  return moveFix(program, groupOf(program, module, method), method, needsOfHosts(module)).fixes;
}

/** The ways to make a method of a module itself a class method of its hosts, best first. */
export function classSideFixes(program: Program, group: Group, meant: Method, needs: readonly Need[]): Fix[] {
  const move = moveFix(program, group, meant, needs);
  if (move.fixes.length > 0 && group.state === "none" && !move.overrides) return move.fixes;
  const forward = forwardFix(program, group, meant, needs);
  // A value that is set through the module is meant to be seen by the hosts.
  const forwardFirst =
    (group.state !== "none" && group.called && !group.actsOnSelf) || (move.overrides && !forward.overrides);
  return forwardFirst
    ? [...forward.fixes, ...move.fixes]
    : [...move.fixes, ...(group.state === "none" && move.fixes.length > 0 ? [] : forward.fixes)];
}
