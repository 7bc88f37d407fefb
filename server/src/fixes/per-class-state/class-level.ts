import type { Fix } from "../../evidence/finding";
import { HOOKS } from "../../graph/method";
import { lookupMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { assigns } from "../../semantics/state/class-variables";
import { classesWith } from "../../semantics/state/families";
import type { Node } from "../../syntax/nodes";
import { existingTargets, newTarget } from "../class-methods/target";
import { wireAllHosts } from "../class-methods/wiring";
import { type Body, bodyOf, enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { type Code, paragraphs } from "../editing/code";
import { makeFix } from "../editing/edits";
import { belowMixins, homeOf, isBareCall } from "../editing/modules";
import { commentsOf } from "../editing/moves";
import { UNSAFE } from "../safety/proof";
import { type Accessors, accessorsFor, defOf, reading, writing } from "./accessors";
import type { Plan, Use } from "./plan";
import {
  aroundValue,
  initialComments,
  removeInitialisers,
  replaceVariable,
  rewriteInHook,
  rewriteRead,
} from "./rewrite-uses";

/** The test for "my superclass has this state too". */
function parentTest({ hosts, module }: Plan, name: string): string {
  const lookups = hosts.flatMap(({ superclass }) =>
    superclass && !classesWith(hosts).includes(superclass) ? superclass.singleton : [],
  );
  // A superclass that we cannot see may have a method of the same name.
  const unsure = module.name !== undefined && lookups.some((lookup) => lookupMethod(lookup, name).kind !== "absent");
  const mixedIn = module.hosts.some(({ host }) => host.attached) ? `is_a?(${module.name})` : `include?(${module.name})`;
  const test = `superclass.${unsure ? mixedIn : `respond_to?(:${name})`}`;
  return hosts.every(({ kind }) => kind === "class") ? test : `is_a?(Class) && ${test}`;
}

const IMMUTABLE: readonly Node["kind"][] = ["true", "false", "number", "symbol", "string", "constant", "cvar"];

/** The calls that copy a value as deep as it is changed. `kind` is that of its literal, if it has one. */
function copying(copy: Plan["copy"], kind: Node["kind"] | undefined): string {
  if (copy !== "elements") return copy === "shallow" ? ".dup" : "";
  if (kind === "array") return ".map(&:dup)";
  return kind === "hash" ? ".transform_values(&:dup)" : ".dup.transform_values!(&:dup)";
}

function readerBody(plan: Plan, name: string, variable: string): Code {
  const { initial, inherits, copy } = plan;
  const ofDefault = plan.staysAsDefault ? copying(copy, undefined) : "";
  if (!inherits) return initial ? aroundValue(`${variable} ||= `, initial, ofDefault) : [variable];
  const test = parentTest(plan, name);
  if (copy === "none" && (!initial || IMMUTABLE.includes(initial.node.kind))) {
    const inherited = initial
      ? aroundValue(`${test} ? superclass.${name} : `, initial)
      : [`superclass.${name} if ${test}`];
    // `||=` would take a subclass's own `false` or `nil` for no value at all.
    return [`return ${variable} if defined?(${variable})`, "", ...inherited];
  }
  const parent = `superclass.${name}${copying(copy, initial?.node.kind)}`;
  if (initial) return aroundValue(`${variable} ||= ${test} ? ${parent} : `, initial, ofDefault);
  return [`${variable} ||= (${parent.replace(".dup.", "&.dup&.")} if ${test})`];
}

/** Whether a use assigns where it cannot set the class's `@x` itself. */
function needsWriter({ access, side, initialises }: Use): boolean {
  if (access === "update") return true;
  return (side === "instance" || side === "either") && !initialises && assigns({ access });
}

function rewriteUse(program: Program, use: Use, accessors: Accessors, variable: string): Step[] {
  if (use.side === "hook") return rewriteInHook(use, (host) => [`${host}.instance_variable_set(:${variable}, `, ")"]);
  if (needsWriter(use)) return [replaceVariable(use, writing(use, accessors))];
  if (use.access === "write" || (use.access === "default" && !use.initialises)) return [replaceVariable(use, variable)];
  return [rewriteRead(program, use, reading(use, accessors))];
}

/** Above the methods of a body, where nothing is private yet. */
function atTop(body: Body, code: Code): Step {
  const statement = body.statements.find(
    (each) => (each.kind === "def" && !HOOKS.has(each.name)) || isBareCall(each, "private", "protected"),
  );
  return statement ? { body, kind: "before", statement, code } : { body, kind: "end", code };
}

/** For a module that has only instance methods so far: class methods, and the hooks that hand them to the hosts. */
function asClassMethods(program: Program, module: Namespace, code: Code, near: Use): Step[] {
  const [existing] = existingTargets(program, module);
  const home = homeOf(module, near);
  const created = existing ? undefined : home && newTarget(program, module, home);
  const hooks = wireAllHosts(program, module, near);
  return [...hooks, existing ? atTop(existing.body, code) : home && created && belowMixins(home, created.wrap(code))];
}

/** The accessors that the module lacks. `prefix` is "self." where its class methods are written so. */
function missingAccessors({ uses }: Plan, accessors: Accessors, variable: string, prefix: string, body: Code): Code {
  const { name, reader, writer } = accessors;
  const writes = !writer && uses.some(needsWriter);
  const canUseMacro = !prefix && variable === `@${name}`;
  if (canUseMacro && !reader && body[0] === variable) return [`attr_${writes ? "accessor" : "reader"} :${name}`];
  const setter = canUseMacro
    ? [`attr_writer :${name}`]
    : [`def ${prefix}${name}=(value)`, [`${variable} = value`], "end"];
  return paragraphs([writes ? setter : [], reader ? [] : [`def ${prefix}${name}`, body, "end"]]);
}

function isStraightInClassMethod({ side, inHost, file, unit, region }: Use): boolean {
  return side === "class" && !inHost && unit > 0 && region.node === file.unit(unit);
}

function defineAccessors(program: Program, plan: Plan, accessors: Accessors, variable: string): Step[] {
  const { uses, module } = plan;
  const { name, reader } = accessors;
  const body = [...initialComments(plan), ...readerBody(plan, name, variable)];
  const model = reader ?? uses.find(isStraightInClassMethod);
  const def = model && defOf(model);
  const prefix = def?.node.target ? `${def.file.slice(def.node.target)}.` : "";
  const added = missingAccessors(plan, accessors, variable, prefix, body);
  if (!def) {
    const first = uses.find(({ inHost }) => !inHost) ?? uses[0];
    // A new `ClassMethods` could not see the module's `@@x`.
    return first && !plan.staysAsDefault ? asClassMethods(program, module, added, first) : [undefined];
  }
  const home = enclosingStatement(def)?.body;
  const steps = added.length > 0 ? [home && atTop(home, added)] : [];
  const old = reader && bodyOf(def);
  const [statement] = old?.statements ?? [];
  if (!old || !statement) return steps;
  return [...steps, { body: old, kind: "replace", statement, code: [...commentsOf(old, statement), ...body] }];
}

/** A class-level `@x` must not be one that the hosts already use. */
function freeVariable(program: Program, { hosts }: Plan, names: readonly string[]): string | undefined {
  const lookups = classesWith(hosts).map((host) => host.singleton);
  const isTheirs = (holder: Namespace): boolean => lookups.some((lookup) => lookup.segment.includes(holder));
  const isTaken = (variable: string): boolean =>
    program.variablesNamed(variable).some(({ holders }) => holders?.classes.some(isTheirs));
  return names.map((name) => `@${name}`).find((variable) => !isTaken(variable));
}

/** Keeps the value in an `@x` of each class, behind a reader that starts a subclass off from its parent. */
export function classLevelFix(program: Program, plan: Plan): Fix[] {
  const { name, uses, inherits, initial } = plan;
  const title = `Give each class its own value in place of \`${name}\``;
  const stem = name.slice(2);
  const removals = removeInitialisers(
    plan,
    (owner) => owner.kind === "def" && uses.every(({ side, unit }) => side !== "class" || unit === 0),
  );
  if (!inherits && !initial && uses.every(({ side }) => side === "class")) {
    const variable = freeVariable(program, plan, [stem, `${stem}_value`]);
    return variable
      ? makeFix(title, UNSAFE, editsFor([...removals, ...uses.map((use) => replaceVariable(use, variable))]))
      : [];
  }
  const accessors = accessorsFor(program, plan);
  const variable = accessors && freeVariable(program, plan, [accessors.name, `${stem}_value`]);
  if (!accessors || !variable) return [];
  const rewrites = uses
    .filter((use) => use !== accessors.reader)
    .flatMap((use) => rewriteUse(program, use, accessors, variable));
  return makeFix(
    title,
    UNSAFE,
    editsFor([...removals, ...defineAccessors(program, plan, accessors, variable), ...rewrites]),
  );
}
