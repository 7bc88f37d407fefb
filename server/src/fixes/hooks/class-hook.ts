import type { Fix } from "../../evidence/finding";
import type { Method } from "../../graph/method";
import type { Namespace } from "../../graph/namespace";
import type { UnfiredClassHook } from "../../semantics/hooks/never-fires/class-hooks";
import type { Program } from "../../semantics/program";
import { classMethodsOf } from "../class-methods/group";
import { existingTargets, newTarget } from "../class-methods/target";
import { wireAllHosts } from "../class-methods/wiring";
import { enclosingStatement } from "../editing/body";
import { editsFor, type Step } from "../editing/changes";
import { makeFix } from "../editing/edits";
import { liftStatement, placeAtStart } from "../editing/moves";
import { UNSAFE } from "../safety/proof";
import { addingSelf, removingSelf, renaming } from "./revive-hook";

function movingFixes(program: Program, method: Method, module: Namespace): Fix[] {
  const place = method.site && enclosingStatement(method.site);
  if (!place || place.statement !== method.site?.node || place.body.owner.kind !== "module") return [];
  const { body, statement } = place;
  const edits = [removingSelf(method)].filter((edit) => edit !== undefined);
  const code = liftStatement(body, statement, placeAtStart(body), edits);
  const target = existingTargets(program, module).find(({ home }) => home.owner === body.owner);
  const fresh = newTarget(program, module, body);
  const classMethods = classMethodsOf(module);
  if (classMethods?.methods.has(method.name)) return [];
  const move: Step[] = target
    ? [
        { body, statement, kind: "remove" },
        { body: target.body, kind: "start", code },
      ]
    : [fresh && { body, statement, kind: "replace", code: fresh.wrap(code) }];
  const wiring = wireAllHosts(program, module, method.site);
  return makeFix(`Move \`${method.name}\` into \`ClassMethods\``, UNSAFE, editsFor([...wiring, ...move]));
}

/** Makes `inherited` or its like a class method of the classes that it is meant to watch. */
export function classHookFixes(program: Program, method: Method, { kind, holder }: UnfiredClassHook): Fix[] {
  if (kind === "misnamed")
    return makeFix(
      "Rename the hook to `inherited`",
      UNSAFE,
      method.site && renaming(method.site, method.name, "inherited"),
    );
  if (holder.kind === "class") return makeFix("Add `self.`", UNSAFE, addingSelf(method));
  return holder.hosts.every(({ host }) => host.kind === "singleton")
    ? makeFix("Remove `self.`", UNSAFE, removingSelf(method))
    : movingFixes(program, method, holder);
}
