import type { Fix } from "../../evidence/finding";
import { hasAncestor } from "../../graph/ancestors";
import { lookupInherited } from "../../graph/constant-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { classMethodsOf } from "../class-methods/group";
import { existingTargets } from "../class-methods/target";
import { type Body, bodyOf, extentOf } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { type Code, liftCode } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { freeHostName } from "../editing/hooks";
import { hasLineBreak } from "../editing/layout";
import { bodiesOf, hasLocals, holds, isBareCall } from "../editing/modules";
import { liftComments } from "../editing/moves";
import { CONCERN_METHODS, hostsCanTell } from "../safety/conversion";
import { proofOf } from "../safety/proof";
import { definesConstants, readsAlikeIn } from "./rescope";

/** Turns each `class_methods do` into `module ClassMethods`. */
function asModules(program: Program, module: Namespace, classMethods: Namespace, home: Body): Step[] {
  const targets = existingTargets(program, module);
  if (!targets.some((target) => target.home.owner === home.owner)) return [undefined];
  return classMethods.declarations
    .filter(({ node }) => node.kind !== "module")
    .flatMap(({ node }) => {
      const target = targets.find(({ anchor, home: { owner } }) => anchor === node && owner === home.owner);
      if (
        !target ||
        !isBareCall(node, "class_methods") ||
        !readsAlikeIn(program, target.body, { namespace: classMethods, outer: target.scope }, target.scope)
      )
        return [undefined];
      const { file, owner, start, end = 0 } = target.body;
      if (
        owner.kind !== "block" ||
        owner.parameters.length > 0 ||
        owner.body.some((each) => contains(each, ({ kind }) => kind === "next"))
      )
        return [undefined];
      const sameLine = !/^[ \t]*[\r\n#;]/.test(file.text.slice(start, owner.end));
      const closing = file.text[end] === "}" ? [replace(file, { start: end, end: owner.end }, "end")] : [];
      return [
        replace(file, { start: node.start, end: start }, `module ClassMethods${sameLine ? ";" : ""}`),
        ...closing,
      ];
    });
}

/** The hook that does what the Concern did: it extends the host first, and then runs the block. */
function hookFor(home: Body, block: Node | undefined, extendsHost: boolean): Code | undefined {
  const { file } = home;
  const host = freeHostName(block);
  const extension = extendsHost ? [`${host}.extend(ClassMethods)`] : [];
  if (!block) return extendsHost ? [`def self.included(${host})`, extension, "end"] : [];
  if (
    !host ||
    block.kind !== "call" ||
    block.block?.kind !== "block" ||
    definesConstants(bodyOf({ file, node: block.block }).statements) ||
    hasLineBreak(file, { start: block.start, end: block.block.start })
  )
    return undefined;
  const extent = extentOf(home, block);
  const evaluation = liftCode(file, { start: block.start, end: extent.end }, [
    replace(file, { start: block.start, end: block.block.start }, `${host}.class_eval `),
  ]);
  return [...liftComments(file, extent, block), `def self.included(${host})`, [...extension, ...evaluation], "end"];
}

/** Rewrites a Concern whose `extend ActiveSupport::Concern` stands in `home` as a plain module with a hook. */
export function fromConcern(program: Program, module: Namespace, home: Body): Fix[] {
  const { graph } = program;
  const [mixing, again] = module.singleton.mixins.filter(({ mixin }) => mixin.name === "ActiveSupport::Concern");
  const extension = home.statements.find(
    (statement) => statement === mixing?.site?.node && statement.kind === "call" && statement.args.length === 1,
  );
  if (!mixing || again || !extension || hasLocals(home)) return [];
  const overridden = module.singleton.segment.some(
    (each) =>
      each !== mixing.mixin &&
      (each.origin === "unresolved" || ["included", ...CONCERN_METHODS].some((name) => each.methods.has(name))),
  );
  const site = graph.trace.concerns.get(module)?.blocks.get("included")?.site;
  const block = site && home.statements.find((statement) => statement === site.node);
  const classMethods = classMethodsOf(module);
  // Every use of the Concern's own methods must be one that is rewritten, even under a condition that did not hold.
  const macros = bodiesOf(module)
    .flatMap((body) => program.uses(body.file, 0).calls.filter((use) => holds(body, use)))
    .filter(
      ({ name, receivers }) =>
        ["included", ...CONCERN_METHODS].includes(name) && (receivers?.classes.includes(module.singleton) ?? true),
    );
  if (
    overridden ||
    (site && !block) ||
    macros.some(({ node, name }) => node !== block && (name !== "class_methods" || !home.statements.includes(node)))
  )
    return [];
  if (
    lookupInherited(module, "ClassMethods", graph.object, (namespace, name) => namespace.constants.get(name)?.value) !==
    classMethods
  )
    return [];
  // A Concern does without a `ClassMethods` or a block that is not there yet; a hook would raise, or come too late.
  if (
    module.hosts.some(
      ({ verb, host, site: at }) =>
        verb === "include" && ((at && holds(home, at)) || (classMethods && !hasAncestor(host.singleton, classMethods))),
    )
  )
    return [];
  const difference = hostsCanTell(program, module, block !== undefined);
  const hook = hookFor(home, block, classMethods !== undefined);
  if (difference === "yes" || !hook) return [];

  const edits = editsFor([
    { body: home, kind: "replace", statement: extension, code: block ? [] : hook },
    ...(block ? [{ body: home, kind: "replace", statement: block, code: hook } as const] : []),
    ...(classMethods ? asModules(program, module, classMethods, home) : []),
  ]);
  return makeFix(
    `Convert \`${module.label}\` to a plain module`,
    proofOf(program, { kind: "conversion", module, hasBlock: block !== undefined }),
    edits,
  );
}
