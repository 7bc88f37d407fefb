import { isSurelyAbsent } from "../../evidence/calls/absence";
import { ancestorsOf, descendantsOf } from "../../graph/ancestors";
import { HOOKS, type Method } from "../../graph/method";
import { definitionsInChain, findMethod, gapsFor } from "../../graph/method-lookup";
import { Namespace } from "../../graph/namespace";
import { hasMixinHooks, isUniversal, subjectOf } from "../../semantics/chains/sides";
import { callsSuper, codeContains } from "../../semantics/code/method-code";
import { hostsOf } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { isAmong, isTestedAsType, mayGetOtherHosts, projectCalls } from "./escapes";
import { isFailureHandled } from "./handled-failures";
import { newConstantMayBeNoticed } from "./new-constant";
import { isWatched, mayAskByName, mayListMethods } from "./reflection";

/** Ruby and its standard library use these if an object has them: `puts` asks for `to_ary`. */
const PROTOCOL =
  /^(to_(a|ary|str|hash|int|io|path|proc|regexp|open)|coerce|exception|deconstruct(_keys)?|marshal_(dump|load)|_dump|_load|encode_with|init_with|json_create|initialize\w*)$/;

/** Methods that instances of `lookup` gain. For a module, those are the instances of its hosts. */
export interface NewMethods {
  readonly lookup: Namespace;
  readonly names: readonly string[];
  /** The module that brings them, just behind `lookup` itself. It is `"new"` if the fix makes it, and absent if they are defined in `lookup`. */
  readonly from?: Namespace | "new";
}

/** The names of the methods that a module passes on. */
export function methodNamesOf(module: Namespace | undefined): string[] {
  return module?.segment.flatMap(({ methods }) => [...methods.keys()]) ?? [];
}

function testsForSuper(method: Method): boolean {
  const isSuper = ({ kind }: Node): boolean => kind === "super";
  return codeContains(method, (node) => (node.kind === "defined" || node.kind === "begin") && contains(node, isSuper));
}

/** Whether a new method may take calls away from another: one further up, a `method_missing`, or one that we cannot see. */
function mayHide(host: Namespace, name: string, { names, from }: NewMethods): boolean {
  const brought = from instanceof Namespace ? from.segment : [];
  if (definitionsInChain(host, name).some(({ owner }) => owner !== host && !brought.includes(owner))) return true;
  const isAnsweredUnseen = (each: Namespace): boolean =>
    // The failing call itself leaves a gap, under the method's name.
    gapsFor(each, name).some(({ subject = "" }) => !names.includes(subject));
  const family = isUniversal(host) ? [host] : descendantsOf(host);
  return family.some((each) => {
    const own = findMethod(each, name);
    if (!own || brought.includes(own.owner)) return !own && isAnsweredUnseen(each);
    return testsForSuper(own) || (callsSuper(own) && isAnsweredUnseen(each));
  });
}

/** Whether a library, or code that loading did not run, may give a class a method that the graph does not show. */
function mayComeLater(program: Program, host: Namespace, name: string): boolean {
  const file = subjectOf(host).declarations[0]?.file;
  if (!file || isUniversal(host) || findMethod(host, name)) return false;
  return !isSurelyAbsent(program, { classes: [host], exact: true, name, file });
}

/** Whether code is ready for a call of the name to fail, and so takes another way once it works. */
function isTriedOut(program: Program, lookup: Namespace, name: string): boolean {
  return projectCalls(program, [name])
    .filter(({ receivers }) => !receivers || isAmong(receivers, lookup))
    .filter(({ receivers }) => !receivers?.classes.every((each) => findMethod(each, name)))
    .some((call) => call.guarded || isFailureHandled(program, call));
}

export function newMethodsMayBeNoticed(program: Program, gain: NewMethods): boolean {
  const { lookup, names, from } = gain;
  if (names.length === 0) return false;
  if (names.some((name) => PROTOCOL.test(name) || HOOKS.has(name))) return true;
  if (!from && (isWatched(lookup) || names.some((name) => lookup.methods.has(name)))) return true;
  if (lookup.kind === "module" && mayGetOtherHosts(program, lookup)) return true;
  // A module's hosts to come have at least what every object, or every class, has.
  const imagined = lookup.simpleName === "ClassMethods" ? program.graph.object.singleton : program.graph.object;
  const hosts = lookup.kind === "module" ? [imagined, ...hostsOf(lookup)] : [lookup];
  // Every object gains them, also those that answer the names in ways of their own.
  if (lookup.kind === "module" && hostsOf(lookup).some(isUniversal)) return true;
  if (hosts.some((host) => names.some((name) => mayHide(host, name, gain)))) return true;
  if (hosts.some((host) => names.some((name) => mayComeLater(program, host, name)))) return true;
  if (mayListMethods(program, lookup)) return true;
  return names.some((name) => mayAskByName(program, lookup, name, false) || isTriedOut(program, lookup, name));
}

export function newAncestorMayBeNoticed(program: Program, lookup: Namespace, mixin: Namespace): boolean {
  if (hasMixinHooks(mixin) || mixin.segment.some(({ gaps }) => gaps.length > 0)) return true;
  if (mixin.segment.some((each) => isTestedAsType(program, each))) return true;
  const listsAncestors = projectCalls(program, ["ancestors", "included_modules"]);
  if (listsAncestors.some(({ receivers }) => !receivers || isAmong(receivers, lookup.singleton))) return true;
  const constants = mixin.segment.flatMap((each) => [...each.constants.keys()]);
  if (constants.some((name) => newConstantMayBeNoticed(program, lookup, name, mixin))) return true;
  // Ruby raises for an `@@x` that two ancestors own.
  const variables = mixin.segment.flatMap((each) => [...each.classVariables.keys()]);
  const owners = [...ancestorsOf(subjectOf(lookup)), ...descendantsOf(subjectOf(lookup))];
  const isOwnedToo = (name: string): boolean =>
    owners.some((each) => !mixin.segment.includes(each) && each.ownsClassVariable(name));
  if (variables.some(isOwnedToo)) return true;
  return newMethodsMayBeNoticed(program, { lookup, names: methodNamesOf(mixin), from: mixin });
}
