import type { Method } from "../../../graph/method";
import { definitionsInChain, findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import type { Inspection } from "../../../graph/trace";
import { isClassSide, subjectOf } from "../../../semantics/chains/sides";
import { type CallNode, literalName } from "../../../syntax/nodes";
import type { Site } from "../../../syntax/source-file";
import { code, named } from "../../wording";
import { type EarlyUse, followsInBody, hasSite } from "./early-use";
import { testedEarly } from "./questions";

/** The visibilities that a call such as `private_instance_methods` lists. */
function isListedBy(call: string, { visibility }: Method): boolean {
  const asked = /^(public|protected|private)_/.exec(call)?.[1];
  return asked ? visibility === asked : visibility !== "private";
}

/** A `method_added` sees the methods that come later, so the list is only for those that came before. */
function watchesLaterMethods(holder: Namespace): boolean {
  const name = isClassSide(holder) ? "singleton_method_added" : "method_added";
  const hook = findMethod(subjectOf(holder).singleton, name);
  return hook !== undefined && hook.body.kind !== "builtin";
}

/** The call that is made on a list: the `each` of `instance_methods.each`. */
function callOnList({ file, node }: Site): CallNode | undefined {
  const around = file.nodesAt(node.start);
  return around.filter((each) => each.kind === "call").find(({ receiver }) => receiver === node);
}

/** `instance_methods.include?(:run)` asks about one method, as `method_defined?` does. */
function searchedEarly(use: Inspection, search: CallNode): EarlyUse | undefined {
  const name = literalName(search.args[0]);
  if (name === undefined) return undefined;
  const listed = definitionsInChain(use.holder, name).filter(
    ({ owner }) => use.kind === "all-methods" || owner === use.holder,
  );
  const wasThere = listed.some((method) => method.replaced !== undefined || method.time < use.time);
  return wasThere ? undefined : testedEarly({ ...use, kind: "method", name, site: { ...use.site, node: search } });
}

/** A list of the class's own methods, made above all of them. With some above it, its place may be chosen. */
export function methodsListedEarly(use: Inspection): EarlyUse | undefined {
  const { holder, kind, call, site } = use;
  const next = callOnList(site);
  if (next?.name.endsWith("?")) return searchedEarly(use, next);
  // A list with the inherited methods is about the class's own only if those are taken out again.
  if (kind === "all-methods" && next?.name !== "-") return undefined;
  const written = [...holder.methods.values()]
    .filter((method) => method.body.kind === "def" && !method.cause && isListedBy(call, method))
    .filter(hasSite);
  const [first, ...rest] = written;
  if (!first || !written.every((method) => followsInBody(holder, use, method))) return undefined;
  if (watchesLaterMethods(holder)) return undefined;
  return {
    host: holder,
    use,
    needed: [first, ...rest],
    claim: "mistake",
    action: `lists the methods of ${named(holder)} with ${code(call)}`,
    outcome: `the list lacks ${code(first.name)}${rest.length > 0 ? ` and ${rest.length} more` : ""}`,
    doubts: [],
  };
}
