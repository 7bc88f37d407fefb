import type { Fix } from "../../evidence/finding";
import type { Namespace } from "../../graph/namespace";
import { CONCERN_MACROS } from "../../libraries/concern";
import type { CallUse } from "../../semantics/code/uses";
import { verbOfHook } from "../../semantics/hooks/hooks";
import type { Program } from "../../semantics/program";
import { nameSpan } from "../../syntax/nodes";
import { definesConstants } from "../concerns/rescope";
import { enclosingStatement, extentOf } from "../editing/body";
import { editsFor } from "../editing/changes";
import { liftCode } from "../editing/code";
import { makeFix, replace } from "../editing/edits";
import { freeHostName } from "../editing/hooks";
import { liftComments } from "../editing/moves";
import { insertAtStart } from "../editing/statements";
import { UNSAFE } from "../safety/proof";

function concernFixes({ graph }: Program, use: CallUse, module: Namespace): Fix[] {
  const title = "Extend `ActiveSupport::Concern`";
  const included = module.mixins.find(({ mixin }) => mixin.name === "ActiveSupport::Concern")?.site;
  if (included?.node.kind === "call")
    return included.node.name === "include" && included.node.args.length === 1
      ? makeFix(title, UNSAFE, replace(included.file, nameSpan(included.node), "extend"))
      : [];
  const hasActiveSupport =
    graph.namespaceNamed("ActiveSupport::Concern") !== undefined ||
    /^\s*require\W+active_support(\/all|\/concern)?["']/m.test(use.file.text);
  const place = enclosingStatement(use);
  return hasActiveSupport && place?.body.owner.kind === "module"
    ? makeFix(title, UNSAFE, insertAtStart(place.body, ["extend ActiveSupport::Concern"]))
    : [];
}

function hookFixes(use: CallUse, module: Namespace): Fix[] {
  const {
    file,
    node: { block, receiver },
    name,
  } = use;
  const place = enclosingStatement(use);
  if (block?.kind !== "block" || receiver || place?.statement !== use.node || module.singleton.methods.has(name))
    return [];
  // A method can set no constant, and sees no local of the body around it.
  const hasLocalsAround = place.body.statements.some((node) => node.kind === "assign" && node.target.kind === "local");
  const host = freeHostName(block);
  if (!host || hasLocalsAround || definesConstants(block.body)) return [];
  const extent = extentOf(place.body, use.node);
  const head = replace(file, nameSpan(use.node), `${host}.class_eval`);
  const evaluation = liftCode(file, { start: use.node.start, end: extent.end }, [head]);
  const code = [...liftComments(file, extent, use.node), `def self.${name}(${host})`, evaluation, "end"];
  return makeFix(`Turn the block into \`def self.${name}\``, UNSAFE, editsFor([{ ...place, kind: "replace", code }]));
}

/** For `included do` in a module that has no such macro. */
export function strayBlockFixes(program: Program, use: CallUse, module: Namespace): Fix[] {
  return [
    ...(CONCERN_MACROS.has(use.name) ? concernFixes(program, use, module) : []),
    ...(verbOfHook(use.name) ? hookFixes(use, module) : []),
  ];
}
