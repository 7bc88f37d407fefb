import type { Report } from "../../evidence/finding";
import { firstLineOf } from "../../evidence/locations";
import { ancestorsOf, chainGapsOf } from "../../graph/ancestors";
import { MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import type { Region } from "../../semantics/code/uses";
import { hooksOf } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";
import { contains } from "../../syntax/walk";
import type { Rule } from "../rule";
import { atMixing, code, listed, named } from "../wording";
import { type ConstantSetting, constantsSetIn, readsOn } from "./block-constants";

const SETS_CONSTANT = /\p{Lu}[\p{L}\p{N}_]*\s*(\|\|)?=[^=~>]|\b(class|module)\s+\p{Lu}/u;

/** The classes and modules that a block or a `class << x` body was run for. */
function hostsOfRegion({ graph }: Program, { node }: Region): Namespace[] {
  const selves =
    graph.trace.contexts
      .get(node)
      ?.map(({ self }) => self)
      .filter((self) => self.type === "namespace") ?? [];
  return [
    ...new Set(selves.flatMap((self) => (node.kind === "singleton-class" ? (attachedNamespace(self) ?? []) : self))),
  ];
}

function dependsOnHost(statement: Node, region: Region): boolean {
  const parameter = region.node.kind === "block" ? region.node.parameters[0]?.name : undefined;
  const reads = (node: Node): boolean =>
    node.kind === "self" ||
    (node.kind === "local" && node.name === parameter) ||
    (node.kind === "call" && node.style === "bare");
  return (
    statement.kind === "assign" &&
    !contains(statement.value, ({ kind }) => kind === "block" || kind === "lambda") &&
    contains(statement.value, reads)
  );
}

function mayConjureConstants(host: Namespace): boolean {
  return (
    findMethod(host.singleton, "const_missing")?.site?.file.role === "project" ||
    ancestorsOf(host).some(({ gaps }) => gaps.some(({ reason }) => reason === "eval" || reason === "unparsed"))
  );
}

function misplacedReport(
  program: Program,
  file: SourceFile,
  region: Region,
  { target, statement, guarded }: ConstantSetting,
): Report | undefined {
  const { graph } = program;
  const home = region.scopes[0]?.namespace;
  const hosts = hostsOfRegion(program, region).filter((host) => host !== home);
  if (!home || hosts.length === 0 || target.scope) return undefined;
  const at = { file, start: target.start, end: target.end };
  const name = code(target.name);
  const place =
    region.node.kind === "singleton-class"
      ? `on the singleton class of ${listed(hosts)}`
      : home === graph.object
        ? "at the top level"
        : `on ${named(home)}`;
  const why =
    region.node.kind === "singleton-class"
      ? "`class <<` opens a scope of its own"
      : "a block does not change where constants go";
  const reads = readsOn(program, hosts, target).filter((read) => graph.loadTogether(read.file, file));
  const failing = reads.find(({ finds, on }) =>
    finds ? finds !== home && !hosts.includes(finds) && finds !== on : !mayConjureConstants(on),
  );
  if (failing) {
    const raises = !failing.finds && failing.node.kind === "constant";
    const outcome = failing.finds
      ? `finds that of ${named(failing.finds)}`
      : raises
        ? "raises NameError"
        : "finds nothing";
    return {
      claim: raises && chainGapsOf(failing.on).length === 0 ? "raises" : "mistake",
      at,
      message: `${name} is set ${place}, because ${why}. Looking it up on ${named(failing.on)} ${outcome}.`,
      related: [{ at: firstLineOf(failing), message: `${named(failing.on)} has no ${name} of its own` }],
    };
  }
  if (region.node.kind !== "block") return undefined;

  const related = home.hosts.slice(0, 5).flatMap(atMixing);
  const inHook =
    home.kind === "module" &&
    (["include", "prepend"] as const).some((verb) =>
      hooksOf(graph, home, verb).some((hook) => hook.code.node === region.node),
    );
  const perHost = dependsOnHost(statement, region);
  const expectedApart =
    new Set(reads.filter(({ on }) => !on.constants.has(target.name)).map(({ on }) => on)).size > 1 &&
    statement.kind !== "assign";
  if (hosts.length > 1 && related.length > 0 && (!guarded || perHost || expectedApart)) {
    const outcome = guarded
      ? "share the one that the first of them made"
      : "share one value, which each of them overwrites";
    return {
      claim: "mistake",
      at,
      message: `${name} is set ${place}, because ${why}: ${listed(hosts)} ${outcome}.`,
      related,
    };
  }
  const winner = home.constants.get(target.name)?.site;
  if (
    !guarded &&
    winner?.file === file &&
    winner.node.start > target.start &&
    program.regionAt(file, winner.node.start)?.node.kind === "block" &&
    program.regionAt(file, winner.node.start) !== region
  ) {
    return {
      claim: "mistake",
      at,
      message: `${name} is set ${place}, and not on ${listed(hosts)}, because ${why}. Another block then overwrites it.`,
      related: [{ at: firstLineOf(winner), message: `This sets the same ${name}` }],
    };
  }
  if (!inHook || (guarded && !perHost)) return undefined;
  return {
    claim: perHost ? "mistake" : "notable",
    at,
    message: `${name} is set ${place}, and not on ${listed(hosts)}, because ${why}. A second host would ${guarded ? "share" : "overwrite"} it.`,
    related,
  };
}

/** Ruby refuses to parse a constant assignment in a method, and a block is still in its method. */
function dynamicReport(file: SourceFile, unit: number, { target, statement }: ConstantSetting): Report | undefined {
  const def = file.defOf(unit);
  const inSingletonBody = file
    .nodesAt(target.start)
    .nodes.some(({ kind, start }) => kind === "singleton-class" && def && start > def.start);
  if (
    !def ||
    inSingletonBody ||
    file.outline.damage.length > 0 ||
    (statement.kind === "assign" && statement.operator !== "" && target.scope)
  )
    return undefined;
  return {
    claim: "raises",
    at: { file, start: target.start, end: target.end },
    message: `Ruby refuses this file with a SyntaxError: ${code(target.name)} cannot be set inside a method, even in a block. Use \`const_set\` on the host.`,
    related: [{ at: firstLineOf({ file, node: def }), message: "It stands in this method" }],
  };
}

export const constantInMixinBlock: Rule = {
  id: "constant-in-mixin-block",
  explanation: {
    summary: "A constant set in a mixin's block does not land on the host",
    reports:
      "A constant that is set in `included do`, in a `class_eval` block or in `class << base`, where it is then looked up on the host in vain, " +
      "or where several hosts overwrite it. It is information in a Concern with one host. In a hook's own body, where Ruby refuses the assignment, it is an error.",
    why:
      "A constant goes into the lexical scope: the nearest `class` or `module` keyword around it. A block changes `self` and never that scope, " +
      "and `class << base` opens the singleton class. Set a shared constant in the module's body, and one for each host with `const_set`.",
    example: `require "active_support/all"

module Labelled
  extend ActiveSupport::Concern

  included do
    LABEL = name.downcase
  end
end

class Export; include Labelled; end
class Import; include Labelled; end

raise "Export's label is #{Export::LABEL}" unless Export::LABEL == "export"
`,
    useInstead: `require "active_support/all"

module Labelled
  extend ActiveSupport::Concern

  included do
    const_set(:LABEL, name.downcase)
  end
end

class Export; include Labelled; end
class Import; include Labelled; end

raise "Export's label is #{Export::LABEL}" unless Export::LABEL == "export"
`,
    leavesAlone:
      "`const_set`, `self::NAME = ...`, a string given to `class_eval`, and a constant in `class << x` that only the methods there use.",
  },

  *check(file, program) {
    for (let unit = 0; unit < file.unitCount; unit++) {
      const inHook = unit > 0 && MIXIN_HOOKS.has(file.defOf(unit)?.name ?? "");
      const regions =
        unit === 0 || inHook || program.graph.trace.replayed(file, unit) ? program.uses(file, unit).regions : [];
      for (const region of regions) {
        const ranElsewhere =
          (region.node.kind === "block" || region.node.kind === "singleton-class") &&
          program.graph.trace.contexts.has(region.node);
        if (!(inHook || ranElsewhere) || !SETS_CONSTANT.test(file.slice(region.node))) continue;
        for (const setting of constantsSetIn(region, regions)) {
          const report = dynamicReport(file, unit, setting) ?? misplacedReport(program, file, region, setting);
          if (report) yield report;
        }
      }
    }
  },
};
