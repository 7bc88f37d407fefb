import type { Fix } from "../../evidence/finding";
import type { Namespace } from "../../graph/namespace";
import { subjectOf } from "../../semantics/chains/sides";
import { concreteClasses } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import { isRelayed, type Reference } from "../../semantics/state/class-variable-references";
import { literalName } from "../../syntax/nodes";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix, replace } from "../editing/edits";
import { hookChange } from "../editing/hooks";
import { commentsOf } from "../editing/moves";
import { UNSAFE } from "../safety/proof";
import { entryOf } from "./class-attribute";
import { aroundValue } from "./rewrite-uses";

/** A call on a host stays as it is, and `Mod.x = v` in a macro now goes to the host. Any other call on the module would be left without its method. */
function redirect(reference: Reference, module: Namespace): Step[] {
  const { use, inPlace } = reference;
  if (inPlace || !("receivers" in use) || !use.receivers) return [undefined];
  if (isRelayed(reference) && use.node.receiver)
    return [
      use.region.selves && concreteClasses(use.region.selves).every(({ attached }) => attached)
        ? replace(use.file, use.node.receiver, "self")
        : undefined,
    ];
  return concreteClasses(use.receivers).some((each) => subjectOf(each) === module) ? [undefined] : [];
}

/** Turns a mixin's `mattr_accessor :x` into a `class_attribute :x` of each host. */
export function moduleAccessorFix(
  program: Program,
  name: string,
  module: Namespace,
  references: readonly Reference[],
): Fix[] {
  const stem = name.slice(2);
  const site = module.singleton.methods.get(`${stem}=`)?.site;
  const place = site && enclosingStatement(site);
  if (site?.node.kind !== "call" || place?.statement !== site.node || site.node.block) return [];
  if (references.some(({ variable }) => variable)) return [];
  const [first, options, ...rest] = site.node.args;
  const [option, ...others] = options?.kind === "hash" ? options.items : [];
  const initial =
    option?.kind === "pair" && literalName(option.left) === "default" && others.length === 0 ? option.right : undefined;
  const hosts = module.hosts.map(({ host }) => subjectOf(host));
  const entry = hosts.every(({ kind }) => kind === "class") ? entryOf({ module, hosts }) : undefined;
  if (!entry || literalName(first) !== stem || rest.length > 0 || (options && !initial)) return [];
  const hook = hookChange(program, {
    ...entry,
    near: site,
    write: ({ host }) => {
      const call = `${host === "self" ? "" : `${host}.`}class_attribute :${stem}`;
      const macro = initial ? aroundValue(`${call}, default: `, { file: site.file, node: initial }) : [call];
      return [...commentsOf(place.body, site.node), ...macro];
    },
  });
  const steps = [
    hook,
    { ...place, kind: "remove" } as const,
    ...references.flatMap((reference) => redirect(reference, module)),
  ];
  return makeFix(`Replace \`${site.node.name}\` with a \`class_attribute\``, UNSAFE, editsFor(steps));
}
