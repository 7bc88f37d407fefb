import type { Report } from "../../../evidence/finding";
import { firstLineOf } from "../../../evidence/locations";
import type { Method } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { broughtInAt } from "../../../semantics/chains/imagined-hosts";
import { subjectOf } from "../../../semantics/chains/sides";
import { hostsOf } from "../../../semantics/code/selves";
import { mixinThatDefined } from "../../../semantics/hooks/hook-runs";
import { cutOffFor, endsChainOfHooks } from "../../../semantics/hooks/missing-super/cut-off";
import { isInLibrary, originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import type { Site, SourceFile } from "../../../syntax/source-file";
import { byFile } from "../../reports";
import { atDefinition, code, named } from "../../wording";
import { describeCutOff, doubtsAboutCutOff } from "./describe";

/** The project's line that gave a class a gem's hook: it mixed in the module, or set off the definition. */
function broughtInBy(method: Method, subject: Namespace): Site | undefined {
  if (method.owner.kind === "module") return broughtInAt(subject, method.owner);
  return method.site && mixinThatDefined(method) && originOf(method.site, method.cause);
}

function* reportsFor(program: Program, method: Method): Iterable<Report> {
  const lookups = method.owner.kind === "module" ? hostsOf(method.owner) : [method.owner];
  for (const lookup of lookups) {
    const site = broughtInBy(method, subjectOf(lookup));
    const cutOff = site && !isInLibrary(site) ? cutOffFor(program, lookup, method) : undefined;
    if (!site || !cutOff) continue;
    const source = named(mixinThatDefined(method) ?? method.owner);
    const { message, related } = describeCutOff(method, cutOff, `The ${code(method.name)} of ${source}`);
    yield {
      claim: "mistake",
      at: firstLineOf(site),
      message,
      related: [...atDefinition(method, "This hook lacks `super`"), ...related],
      doubts: doubtsAboutCutOff(method, cutOff),
    };
  }
}

/** The hooks of gems that we only read, where they cut off another for a class of the project. */
export function cutOffsByGems(program: Program): Map<SourceFile, Report[]> {
  const hooks = ["inherited", "method_added"]
    .flatMap((name) => program.graph.methodsNamed(name))
    .filter((method) => method.site && isInLibrary(method.site) && endsChainOfHooks(method));
  return byFile(hooks.flatMap((method) => [...reportsFor(program, method)]));
}
