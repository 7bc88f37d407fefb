import { ancestorsOf, descendantsOf, hasAncestor } from "../../graph/ancestors";
import { HOOKS, type Method, MIXIN_HOOKS } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace } from "../../graph/namespace";
import type { Node } from "../../syntax/nodes";
import type { Site, SourceFile } from "../../syntax/source-file";
import { isNamedAsData } from "../calls/callers";
import { waitingConcernOf } from "../calls/hostless-mixins";
import { otherSide } from "../chains/sides";
import { concreteClasses } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";

function isHookOfKnownHosts({ graph: { trace } }: Program, method: Method): boolean {
  const module = attachedNamespace(method.owner);
  return MIXIN_HOOKS.has(method.name) && (method.name === "inherited" || !module || !trace.escaped.has(module));
}

/** A call from the wrong side of a class does not run the method, so what the method would define cannot excuse that call. */
function missesIt({ receivers }: CallUse, { name, owner }: Method): boolean {
  const classes = receivers ? concreteClasses(receivers) : [];
  return (
    classes.length > 0 &&
    classes.every(
      (each) => hasAncestor(otherSide(each), owner) && !descendantsOf(each).some((other) => findMethod(other, name)),
    )
  );
}

/** A test, a job or a controller has instance methods that only its framework calls. */
function isRunByFramework({ owner, site }: Method): boolean {
  return (
    owner.kind === "class" &&
    owner.origin === "source" &&
    ancestorsOf(owner).some(
      ({ origin, kind, declarations }) =>
        kind === "class" && (origin === "unresolved" || declarations[0]?.file.role === "library"),
    ) &&
    site?.file.role === "project"
  );
}

/** Whether the method of a unit has callers of which the loader knows nothing. */
function hasUnseenCallers(program: Program, file: SourceFile, unit: number, seen: Set<Node>): boolean {
  const { definitions, followed } = program.graph.trace;
  const def = file.defOf(unit);
  if (!def || seen.has(def)) return false;
  seen.add(def);
  return (
    definitions.get(def)?.some((method) => {
      if (isHookOfKnownHosts(program, method)) return false;
      if (
        HOOKS.has(method.name) ||
        (method.name === "initialize" && findMethod(method.owner, "module_eval") === undefined)
      )
        return true;
      if (isRunByFramework(method)) return true;
      return (
        program
          .calls(method.name)
          .some(
            (call) =>
              !missesIt(call, method) &&
              (!followed.has(call.node) || hasUnseenCallers(program, call.file, call.unit, seen)),
          ) || isNamedAsData(program, method)
      );
    }) ?? true
  );
}

/** Whether a `def`, an `alias`, or a call that defines or mixes in, may take effect in a way that the graph does not show. */
export function mayRunUnseen(program: Program, { file, node }: Site, unit: number): boolean {
  const { trace } = program.graph;
  // Nothing in a Concern's block happens until the Concern gets a host.
  const waiting = unit === 0 ? file.nodesAt(node.start).flatMap((each) => waitingConcernOf(program, each) ?? []) : [];
  if (waiting.some((concern) => !trace.escaped.has(concern))) return false;
  const passedOver =
    !trace.followed.has(node) && !trace.definitions.has(node) && (unit === 0 || trace.replayed(file, unit));
  return passedOver || hasUnseenCallers(program, file, unit, new Set());
}
