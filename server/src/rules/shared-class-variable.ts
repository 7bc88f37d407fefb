import type { Report } from "../analysis/finding";
import { nameOf } from "../analysis/locations";
import type { Program } from "../analysis/program";
import { subjectOf } from "../analysis/sides";
import type { VariableUse } from "../analysis/uses";
import { descendantsOf } from "../graph/ancestors";
import { classVariableBase } from "../graph/context";
import type { Namespace } from "../graph/namespace";
import { contains } from "../syntax/walk";
import type { Rule } from "./rule";
import { atMixing, code, listed, named } from "./wording";

/** The module whose `@@x` a mixed-in method changes. */
function moduleChangedBy({ node, access, region }: VariableUse): Namespace | undefined {
  if (node.kind !== "cvar" || access === "read" || access === "test") return undefined;
  const module = region.scopes[0] && classVariableBase(region.scopes[0]);
  const mixedIn = region.methods.length > 0 && region.methods.every(({ owner }) => owner !== module?.singleton);
  return module?.kind === "module" && mixedIn ? module : undefined;
}

function sharers({ region }: VariableUse): Namespace[] {
  const lookups = region.methods.flatMap(({ owner }) => descendantsOf(owner)).filter(({ kind, attached }) => kind !== "module" && attached?.type !== "instance");
  return [...new Set(lookups.map(subjectOf))];
}

/** Whether what is stored comes from the host or its caller, and is not the same for everyone. */
function dependsOnHost({ statement, node: variable }: VariableUse): boolean {
  return statement !== undefined && contains(statement, (node) =>
    node !== variable && (node.kind === "local" || node.kind === "ivar" || node.kind === "self" || node.kind === "yield" || (node.kind === "call" && !node.receiver)));
}

function report(program: Program, use: VariableUse, module: Namespace): Report | undefined {
  const changes = program.variablesNamed(use.name).filter((other) => moduleChangedBy(other) === module);
  if ((changes.find(dependsOnHost) ?? changes[0]) !== use) return undefined;
  const hosts = sharers(use).filter((host) => host !== module);
  const mixings = use.region.methods.flatMap(({ owner }) => owner.hosts).slice(0, 5);
  const shared = hosts.length > 1;
  return {
    severity: shared && dependsOnHost(use) ? "warning" : "information",
    at: nameOf(use),
    message: shared
      ? `${code(use.name)} belongs to ${named(module)}, so ${listed(hosts)} share one value: what one of them stores, the others see.`
      : `${code(use.name)} belongs to ${named(module)}, so every class that mixes it in will share one value.`,
    related: mixings.flatMap(atMixing),
  };
}

export const sharedClassVariable: Rule = {
  id: "shared-class-variable",
  explanation: {
    summary: "A module's `@@x` holds what each host means to keep for itself",
    reports: "A module's `@@x` that its mixed-in methods assign or change in place, where the module has two or more hosts (subclasses count). "
      + "It is information while there are fewer, or where the value does not depend on the host.",
    why: "An `@@x` belongs to the class or module in whose body it is written, and not to `self`. There is one for the module, however many classes mix it in.",
    example: `module Limits
  def limit(value = nil)
    value ? @@limit = value : @@limit
  end
end

class Street
  extend Limits
  limit 80
end

class Postcode
  extend Limits
  limit 8
end

raise "Street's limit is #{Street.limit}" unless Street.limit == 80
`,
    useInstead: `module Limits
  def limit(value = nil)
    value ? @limit = value : @limit
  end
end

class Street
  extend Limits
  limit 80
end

class Postcode
  extend Limits
  limit 8
end

raise "Street's limit is #{Street.limit}" unless Street.limit == 80
`,
    leavesAlone: "A registry that only the module's own `self.` methods touch, and a value that is only read.",
  },

  * check(file, program) {
    if (!file.text.includes("@@")) return;
    for (const use of program.usesIn(file).flatMap(({ variables }) => variables)) {
      const module = moduleChangedBy(use);
      const found = module && report(program, use, module);
      if (found) yield found;
    }
  },
};
