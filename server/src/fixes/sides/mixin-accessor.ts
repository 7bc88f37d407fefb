import type { Fix } from "../../evidence/finding";
import { hasAncestor } from "../../graph/ancestors";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { type CallNode, literalName } from "../../syntax/nodes";
import type { Site } from "../../syntax/source-file";
import { usageOf } from "../attributes/usage";
import { classMethodsOf } from "../class-methods/group";
import { commentsOnArgument, removeArguments } from "../editing/arguments";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { homeOf } from "../editing/modules";
import { commentsOf } from "../editing/moves";
import { insertAtStart } from "../editing/statements";
import { isAmong } from "../safety/escapes";
import { type Effect, proofOf, UNSAFE } from "../safety/proof";
import { redirectCall } from "./calls";

/** In a hook, a bare `attr_accessor` acts on the mixin itself. */
function onHostFix({ file, node }: Site<CallNode>): Fix[] {
  const [base] = file.unit(file.unitAt(node.start)).parameters;
  if (base?.role !== "required") return [];
  const receiver = `${base.name}.singleton_class`;
  return makeFix(`Define it on \`${receiver}\``, UNSAFE, redirectCall({ file, node }, receiver));
}

/** For an accessor that a mixin gives to instances, and that is used on the host class, whose singleton class is `lookup`. */
export function mixinAccessorFixes(program: Program, { site, owner, body, cause }: Method, lookup: Namespace): Fix[] {
  if (site?.node.kind !== "call" || body.kind !== "attribute" || site.node.receiver) return [];
  const { file, node } = site;
  if (cause?.kind === "hook") return onHostFix({ file, node });
  const classMethods = classMethodsOf(owner);
  const home = classMethods && hasAncestor(lookup, classMethods) ? homeOf(classMethods, site) : undefined;
  const name = body.variable.slice(1);
  if (!classMethods || !home || [name, `${name}=`].some((each) => findMethod(lookup, each))) return [];

  const methods = (program.graph.trace.definitions.get(node) ?? []).filter(
    (method) => method.body.kind === "attribute" && method.body.variable === body.variable,
  );
  const gain: Effect[] = [
    { kind: "new-methods", lookup: classMethods, names: methods.map((method) => method.name) },
    { kind: "more-for-hosts", module: owner },
  ];
  const place = enclosingStatement(site);
  const argument = node.args.find((each) => literalName(each) === name);
  const isUnused = usageOf(program, owner, name, methods).instances === "none";
  if (!isUnused || place?.statement !== node || !argument) {
    // Instances keep their accessor, and a value of their own, which may not be what those that read it expect.
    const isRead = program.callsNamed(name).some(({ receivers }) => !receivers || isAmong(receivers, owner));
    const edits = insertAtStart(home, [`${node.name} :${name}`]);
    return makeFix(`Define \`${name}\` in \`ClassMethods\` too`, isRead ? UNSAFE : proofOf(program, ...gain), edits);
  }
  const isAlone = node.args.length === 1;
  const comments = isAlone ? commentsOf(place.body, node) : commentsOnArgument({ file, node }, argument);
  const removal: Step[] = isAlone ? [{ ...place, kind: "remove" }] : removeArguments({ file, node }, [argument]);
  return makeFix(
    `Move \`${name}\` into \`ClassMethods\``,
    proofOf(program, ...gain, { kind: "lost-methods", methods }),
    editsFor([{ body: home, kind: "start", code: [...comments, `${node.name} :${name}`] }, ...removal]),
  );
}
