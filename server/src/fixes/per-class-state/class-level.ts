import type { Fix } from "../../evidence/finding";
import { lookupMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { classesWith } from "../../semantics/state/families";
import { existingTargets, newTarget } from "../class-methods/target";
import { wireAllHosts } from "../class-methods/wiring";
import { type Body, bodyOf, enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { type Code, paragraphs } from "../editing/code";
import { makeFix } from "../editing/edits";
import { belowMixins, homeOf, isBareCall } from "../editing/modules";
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
  const test = !unsure
    ? `superclass.respond_to?(:${name})`
    : module.hosts.some(({ host }) => host.attached)
      ? `superclass.is_a?(${module.name})`
      : `superclass.include?(${module.name})`;
  return hosts.every(({ kind }) => kind === "class") ? test : `is_a?(Class) && ${test}`;
}

function readerBody(plan: Plan, name: string, variable: string): Code {
  const { initial, inherits, copy } = plan;
  const copied =
    !plan.staysAsDefault || copy === "none" ? "" : copy === "shallow" ? ".dup" : ".dup.transform_values!(&:dup)";
  if (!inherits) return initial ? aroundValue(`${variable} ||= `, initial, copied) : [variable];
  const test = parentTest(plan, name);
  const plain =
    !initial || ["true", "false", "number", "symbol", "string", "constant", "cvar"].includes(initial.node.kind);
  if (copy === "none" && plain) {
    // `||=` would take a subclass's own `false` or `nil` for no value at all.
    return [
      `return ${variable} if defined?(${variable})`,
      "",
      ...(initial ? aroundValue(`${test} ? superclass.${name} : `, initial) : [`superclass.${name} if ${test}`]),
    ];
  }
  const isArray = initial?.node.kind === "array";
  const parent = `superclass.${name}${copy === "none" ? "" : copy === "shallow" ? ".dup" : isArray ? ".map(&:dup)" : initial?.node.kind === "hash" ? ".transform_values(&:dup)" : ".dup.transform_values!(&:dup)"}`;
  if (initial) return aroundValue(`${variable} ||= ${test} ? ${parent} : `, initial, copied);
  return [`${variable} ||= (${copy === "elements" ? parent.replace(".dup.", "&.dup&.") : parent} if ${test})`];
}

function rewriteUse(program: Program, use: Use, accessors: Accessors, variable: string): Step[] {
  if (use.side === "hook") return rewriteInHook(use, (host) => [`${host}.instance_variable_set(:${variable}, `, ")"]);
  if (
    use.access === "update" ||
    (use.side === "instance" && !use.initialises && (use.access === "write" || use.access === "default"))
  )
    return [replaceVariable(use, writing(use, accessors))];
  if (use.access === "write" || (use.access === "default" && !use.initialises)) return [replaceVariable(use, variable)];
  return [rewriteRead(program, use, reading(use, accessors))];
}

/** Above the methods of a body, where nothing is private yet. */
function atTop(body: Body, code: Code): Step {
  const statement = body.statements.find((each) => each.kind === "def" || isBareCall(each, "private", "protected"));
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

function defineAccessors(program: Program, plan: Plan, accessors: Accessors, variable: string): Step[] {
  const { uses, module } = plan;
  const { name, reader, writer } = accessors;
  const body = [...initialComments(plan), ...readerBody(plan, name, variable)];
  const model =
    reader ??
    uses.find(
      (use) => use.side === "class" && !use.inHost && use.unit > 0 && use.region.node === use.file.unit(use.unit),
    );
  const def = model && defOf(model);
  const prefix = def?.node.target ? `${def.file.slice(def.node.target)}.` : "";
  const writes =
    !writer &&
    uses.some(
      ({ access, side, initialises }) =>
        access === "update" || (side === "instance" && !initialises && (access === "write" || access === "default")),
    );
  const setter: Code = !writes
    ? []
    : prefix || variable !== `@${name}`
      ? [`def ${prefix}${name}=(value)`, [`${variable} = value`], "end"]
      : [`attr_writer :${name}`];
  const isPlain = body[0] === `@${name}` && !prefix;
  const getter: Code = reader
    ? []
    : isPlain
      ? [`attr_${writes ? "accessor" : "reader"} :${name}`]
      : [`def ${prefix}${name}`, body, "end"];
  const added = isPlain && !reader ? getter : paragraphs([setter, getter]);
  const first = uses.find(({ inHost }) => !inHost) ?? uses[0];
  // A new `ClassMethods` could not see the module's `@@x`.
  if (!def) return first && !plan.staysAsDefault ? asClassMethods(program, module, added, first) : [undefined];
  const home = enclosingStatement(def)?.body;
  const steps = added.length > 0 ? [home && atTop(home, added)] : [];
  const old = reader && bodyOf(def);
  return old?.statements[0]
    ? [...steps, { body: old, kind: "replace", statement: old.statements[0], code: body }]
    : steps;
}

/** A class-level `@x` must not be one that the hosts already use. */
function freeVariable(program: Program, { hosts }: Plan, names: readonly string[]): string | undefined {
  const lookups = classesWith(hosts).map((host) => host.singleton);
  return names
    .map((name) => `@${name}`)
    .find(
      (variable) =>
        !program
          .variablesNamed(variable)
          .some(({ holders }) =>
            holders?.classes.some((each) => lookups.some((lookup) => lookup === each || lookup.segment.includes(each))),
          ),
    );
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
