import { findMethod } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import { callAt } from "../semantics/code/call-at";
import { concreteClasses } from "../semantics/code/selves";
import { inProject } from "../semantics/loading/origins";
import type { Program } from "../semantics/program";
import {
  type Origins,
  parameterFor,
  valuesOfLocal,
  valuesOfMethod,
  valuesOfVariable,
} from "../semantics/records/assigned-values";
import type { CallNode } from "../syntax/nodes";
import type { Site } from "../syntax/source-file";

const MAX_DEPTH = 4;
const CONSTRUCTOR = /^(new|open)$/;
/** Their `new` gives a class, or an object that passes each call on. */
const MAKES_OTHERS = /^(Class|Module|Struct|SimpleDelegator)$/;

function classOfConstructor(program: Program, { file, node }: Site<CallNode>): Namespace | undefined {
  if (node.receiver?.kind !== "constant" || !CONSTRUCTOR.test(node.name)) return undefined;
  // Of a class that no file defines, we know only that it is an Object.
  const klass = program.constantAt(file, node.receiver) ?? program.graph.object;
  if (klass.type !== "namespace" || MAKES_OTHERS.test(node.receiver.name)) return undefined;
  return inProject(findMethod(klass.singleton, node.name)?.site) ? undefined : klass;
}

/** What the project's methods return that a call may run. */
function resultsOf(program: Program, site: Site<CallNode>): Origins {
  const receivers = callAt(program, site)?.receivers;
  return (receivers ? concreteClasses(receivers) : []).flatMap((lookup) => {
    const body = findMethod(lookup, site.node.name)?.body;
    return body?.kind === "def" && inProject(body.site) ? valuesOfMethod(body.site) : [undefined];
  });
}

function originsOf(program: Program, { file, node }: Site): Origins {
  switch (node.kind) {
    case "local":
      return parameterFor({ file, node }) ? [] : valuesOfLocal(program, { file, node });
    case "ivar": {
      const selves = program.regionAt(file, node.start)?.selves;
      return selves ? valuesOfVariable(program, node.name, selves, file) : [];
    }
    case "assign":
      return [{ file, node: node.operator === "" ? node.value : node.target }];
    case "call":
      return resultsOf(program, { file, node });
    default:
      return [];
  }
}

/** The classes of an expression whose every value comes from a constructor, as `file` does after `file = Tempfile.new`. */
export function constructedClasses(program: Program, site: Site | undefined, depth = 0): Namespace[] | undefined {
  if (!site || depth > MAX_DEPTH) return undefined;
  const { file, node } = site;
  if (node.kind === "nil") return [];
  const klass = node.kind === "call" ? classOfConstructor(program, { file, node }) : undefined;
  if (klass) return [klass];
  const found = originsOf(program, site).map((origin) => constructedClasses(program, origin, depth + 1));
  return found.length > 0 && found.every((classes) => classes !== undefined) ? found.flat() : undefined;
}
