import { hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { railsHas } from "../../libraries/rails/names";
import type { Site, UnitRef } from "../../syntax/source-file";
import { descendants } from "../../syntax/walk";
import { calledName } from "../code/method-code";
import { hostsOf } from "../code/selves";
import { isOnOwnClass } from "../code/uses";
import type { Program } from "../program";
import { constantOf } from "./host-constants";
import { landingsOf } from "./imagined-hosts";
import { subjectOf } from "./sides";

/** Something that a mixin uses and does not have itself. */
export interface Need {
  readonly kind: "method" | "class-method" | "constant" | "variable";
  readonly name: string;
  /** Where the mixin first uses it. */
  readonly site: Site;
  /** The hosts that show no such thing. Code that was not read may still give it to them. */
  readonly lacking: readonly Namespace[];
}

/** The code of a module's own instance methods. */
function unitsOf({ methods }: Namespace): UnitRef[] {
  return [...methods.values()].flatMap(({ body }) =>
    body.kind === "def" ? { file: body.site.file, unit: body.site.node.unit } : [],
  );
}

/** Whether a host gets a method from the mixin itself: from a module that comes with it, or from its hook or block. */
function comesWith(program: Program, module: Namespace, name: string, lookups: readonly Namespace[]): boolean {
  if (landingsOf(program, module).some((landing) => landing.module.methods.has(name))) return true;
  return lookups.some((lookup) => {
    const site = findMethod(lookup, name)?.site;
    return module.declarations.some(
      ({ file, node }) => file === site?.file && node.start <= site.node.start && site.node.end <= node.end,
    );
  });
}

function methodNeeds(program: Program, module: Namespace, hosts: readonly Namespace[]): Need[] {
  const calls = unitsOf(module).flatMap(({ file, unit }) => program.uses(file, unit).calls);
  return calls.flatMap((call): Need[] => {
    const { name, onSelf, region } = call;
    if (!region.selves?.classes.includes(module) || !(onSelf || isOnOwnClass(call))) return [];
    const lookups = hosts.map((host) => (onSelf ? host : host.singleton));
    const isGiven = (lookup: Namespace): boolean => {
      const method = findMethod(lookup, name);
      return method ? method.site?.file.role !== "project" : railsHas(lookup, name) !== undefined;
    };
    // What Ruby or a framework gives to every host is no part of the contract.
    if (findMethod(program.graph.core(onSelf ? "Object" : "Class"), name)) return [];
    if ((hosts.length > 0 && lookups.every(isGiven)) || comesWith(program, module, name, lookups)) return [];
    const lacking = lookups.filter((lookup) => !findMethod(lookup, name) && !isGiven(lookup)).map(subjectOf);
    return [{ kind: onSelf ? "method" : "class-method", name, site: call, lacking }];
  });
}

/** `self.class::LIMIT`, or `self::LIMIT` in a module that is extended. */
function constantNeeds(module: Namespace, hosts: readonly Namespace[]): Need[] {
  return unitsOf(module).flatMap(({ file, unit }) =>
    descendants(file.unit(unit)).flatMap((node): Need[] => {
      if (node.kind !== "constant" || !node.scope || constantOf(module, node.name)) return [];
      if (node.scope.kind !== "self" && calledName(node.scope) !== "class") return [];
      const lacking = hosts.map(subjectOf).filter((host) => !constantOf(host, node.name));
      return [{ kind: "constant", name: node.name, site: { file, node }, lacking }];
    }),
  );
}

/** The instance variables that it reads and never sets. */
function variableNeeds(program: Program, module: Namespace, hosts: readonly Namespace[]): Need[] {
  const uses = unitsOf(module).flatMap(({ file, unit }) => program.uses(file, unit).variables);
  const set = new Set(uses.filter(({ access }) => access === "write" || access === "default").map(({ name }) => name));
  return uses
    .filter(({ name, holders }) => holders && !name.startsWith("@@") && !set.has(name))
    .map((use): Need => {
      const setters = program
        .variablesNamed(use.name)
        .filter(({ access }) => access === "write" || access === "default")
        .flatMap(({ holders }) => holders?.classes ?? []);
      const isSetFor = (host: Namespace): boolean =>
        findMethod(host, `${use.name.slice(1)}=`) !== undefined ||
        setters.some((each) => hasAncestor(host, each) || hasAncestor(each, host));
      return {
        kind: "variable",
        name: use.name,
        site: use,
        lacking: hosts.filter((host) => !isSetFor(host)).map(subjectOf),
      };
    });
}

/** What a mixin's instance methods need from a host, each thing once. */
export function contractOf(program: Program, module: Namespace): Need[] {
  const hosts = hostsOf(module).filter((host) => subjectOf(host) !== module && subjectOf(host).origin === "source");
  const needs = [
    ...methodNeeds(program, module, hosts),
    ...constantNeeds(module, hosts),
    ...variableNeeds(program, module, hosts),
  ];
  return needs.filter((need) => need === needs.find(({ kind, name }) => kind === need.kind && name === need.name));
}
