import { doubtsAboutAbsence } from "../../evidence/calls/absence";
import type { Doubt } from "../../evidence/doubts";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { isUniversal, otherSide, subjectOf } from "../../semantics/chains/sides";
import { hostsOf } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import { literalName, type Node } from "../../syntax/nodes";
import type { SourceFile } from "../../syntax/source-file";

/** A method that `alias`, `alias_method` or the like looks for on the side that lacks it. Ruby raises NameError. */
export interface MisnamedMethod {
  readonly macro: string;
  readonly argument: Node;
  /** Where the macro looks. */
  readonly lookup: Namespace;
  readonly meant: Method;
  readonly doubts: readonly Doubt[];
}

function misnamed(
  program: Program,
  file: SourceFile,
  macro: string,
  argument: Node | undefined,
  lookup: Namespace | undefined,
): MisnamedMethod[] {
  const name = literalName(argument);
  if (!argument || !lookup || name === undefined || subjectOf(lookup).origin !== "source") return [];
  if (findMethod(lookup, name) || findMethod(program.graph.object, name)) return [];
  const meant = [otherSide(lookup), ...(lookup.kind === "module" ? hostsOf(lookup) : [])]
    .map((each) => findMethod(each, name))
    .find((each) => each?.site && !isUniversal(each.owner) && program.graph.loadTogether(each.site.file, file));
  if (!meant) return [];
  const doubts = doubtsAboutAbsence(program, { classes: [lookup], exact: true, name, file });
  return [{ macro, argument, lookup, meant, doubts }];
}

/** The alias that a statement made, if it surely ran and found nothing to alias. */
function danglingAlias({ graph }: Program, node: Node): Method | undefined {
  const methods = graph.trace.definitions.get(node);
  return methods?.every(({ body, certain }) => certain && body.kind === "alias" && !body.original)
    ? methods[0]
    : undefined;
}

export function misnamedMethods(program: Program, file: SourceFile, unit: number): MisnamedMethod[] {
  const { calls, regions } = program.uses(file, unit);
  const keywords = regions
    .flatMap(({ node }) => ("body" in node ? node.body : []))
    .flatMap((node) =>
      node.kind === "alias" ? misnamed(program, file, "alias", node.right, danglingAlias(program, node)?.owner) : [],
    );
  return keywords.concat(
    calls.flatMap(({ name, node, args, receivers, guarded, conditional }) => {
      if (guarded) return [];
      if (name === "alias_method") return misnamed(program, file, name, args[1], danglingAlias(program, node)?.owner);
      const [singleton] =
        name === "private_class_method" && !conditional && receivers?.exact && receivers.classes.length === 1
          ? receivers.classes
          : [];
      return singleton && attachedNamespace(singleton)
        ? args.flatMap((argument) => misnamed(program, file, name, argument, singleton))
        : [];
    }),
  );
}
