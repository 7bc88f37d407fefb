import type { Fix } from "../../evidence/finding";
import { hasAncestor } from "../../graph/ancestors";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { classMethodsOf } from "../class-methods/group";
import { existingTargets, type Target } from "../class-methods/target";
import { type Body, extentOf } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { type Code, liftCode } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { freeHostName } from "../editing/hooks";
import { hasLineBreak } from "../editing/layout";
import { bodiesOf, hasLocals, holds, isBareCall } from "../editing/modules";
import { commentsOf, liftComments } from "../editing/moves";
import { hostsCanTell } from "../safety/conversion";
import { proofOf } from "../safety/proof";
import { CONCERN_METHODS, mayAnswerAsConcern, visibleClassMethods } from "./concern-methods";
import { definesConstants, readsAlikeIn } from "./rescope";

/** Turns a `class_methods do` into `module ClassMethods`. */
function asModule(program: Program, classMethods: Namespace, { body, scope, anchor }: Target): Step[] {
  const { file, owner, start, end = 0 } = body;
  if (!isBareCall(anchor, "class_methods") || owner.kind !== "block" || owner.parameters.length > 0) return [undefined];
  if (contains(owner, ({ kind }) => kind === "next")) return [undefined];
  if (!readsAlikeIn(program, body, { namespace: classMethods, outer: scope }, scope)) return [undefined];
  const goesOnInLine = !/^[ \t]*[\r\n#;]/.test(file.text.slice(start, owner.end));
  const header = replace(file, { start: anchor.start, end: start }, `module ClassMethods${goesOnInLine ? ";" : ""}`);
  return file.text[end] === "}" ? [header, replace(file, { start: end, end: owner.end }, "end")] : [header];
}

function asModules(program: Program, module: Namespace, classMethods: Namespace, home: Body): Step[] {
  const targets = existingTargets(program, module).filter((target) => target.home.owner === home.owner);
  if (targets.length === 0) return [undefined];
  return classMethods.declarations
    .filter(({ node }) => node.kind !== "module")
    .flatMap(({ node }) => {
      const target = targets.find(({ anchor }) => anchor === node);
      return target ? asModule(program, classMethods, target) : [undefined];
    });
}

/** The hook that does what the Concern did: it extends the host first, and then runs the block. */
function hookFor(home: Body, included: Node | undefined, extendsHost: boolean): Code | undefined {
  const { file } = home;
  const host = freeHostName(included);
  const extension = extendsHost ? [`${host}.extend(ClassMethods)`] : [];
  if (!included) return extendsHost ? [`def self.included(${host})`, extension, "end"] : [];
  if (!host || included.kind !== "call" || included.block?.kind !== "block") return undefined;
  const head = { start: included.start, end: included.block.start };
  if (hasLineBreak(file, head) || definesConstants(included.block.body)) return undefined;
  const extent = extentOf(home, included);
  const evaluation = liftCode(file, { start: head.start, end: extent.end }, [
    replace(file, head, `${host}.class_eval `),
  ]);
  return [...liftComments(file, extent, included), `def self.included(${host})`, [...extension, ...evaluation], "end"];
}

/** Whether every use of the Concern's own methods is one that gets rewritten, even under a condition that did not hold. */
function usesOnlyPlainMacros(program: Program, module: Namespace, home: Body, included: Node | undefined): boolean {
  return bodiesOf(module)
    .flatMap((body) => program.uses(body.file, 0).calls.filter((use) => holds(body, use)))
    .filter(({ name }) => name === "included" || CONCERN_METHODS.includes(name))
    .filter(({ receivers }) => receivers?.classes.includes(module.singleton) ?? true)
    .every(({ node, name }) => node === included || (name === "class_methods" && home.statements.includes(node)));
}

/** A Concern does without a `ClassMethods` or a block that is not there yet. A hook would raise, or come too late. */
function isIncludedEarly(module: Namespace, home: Body): boolean {
  const classMethods = classMethodsOf(module);
  const missesClassMethods = (host: Namespace): boolean =>
    classMethods !== undefined && !hasAncestor(host.singleton, classMethods);
  return module.hosts
    .filter(({ verb }) => verb === "include")
    .some(({ host, site }) => (site !== undefined && holds(home, site)) || missesClassMethods(host));
}

/** Rewrites a Concern whose `extend ActiveSupport::Concern` stands in `home` as a plain module with a hook. */
export function fromConcern(program: Program, module: Namespace, home: Body): Fix[] {
  const [mixing, again] = module.singleton.mixins.filter(({ mixin }) => mixin.name === "ActiveSupport::Concern");
  const extension = home.statements.find((statement) => statement === mixing?.site?.node);
  if (!mixing || again || extension?.kind !== "call" || extension.args.length !== 1 || hasLocals(home)) return [];
  if (module.singleton.segment.some((each) => each !== mixing.mixin && mayAnswerAsConcern(each, true))) return [];
  const site = program.graph.trace.concerns.get(module)?.blocks.get("included")?.site;
  const included = site && home.statements.find((statement) => statement === site.node);
  if ((site && !included) || !usesOnlyPlainMacros(program, module, home, included)) return [];
  const classMethods = classMethodsOf(module);
  if (visibleClassMethods(program, module) !== classMethods || isIncludedEarly(module, home)) return [];

  const hasBlock = included !== undefined;
  const hook = hookFor(home, included, classMethods !== undefined);
  if (!hook || hostsCanTell(program, module, hasBlock) === "yes") return [];
  const comments = commentsOf(home, extension);
  const replacements: Step[] = included
    ? [
        { body: home, kind: "remove", statement: extension },
        { body: home, kind: "replace", statement: included, code: [...comments, ...hook] },
      ]
    : [{ body: home, kind: "replace", statement: extension, code: [...comments, ...hook] }];
  return makeFix(
    `Convert \`${module.label}\` to a plain module`,
    proofOf(program, { kind: "conversion", module, hasBlock }),
    editsFor([...replacements, ...(classMethods ? asModules(program, module, classMethods, home) : [])]),
  );
}
