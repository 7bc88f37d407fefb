import type { Doubt } from "../../../evidence/doubts";
import type { Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { nameOf } from "../../../evidence/locations";
import { type Method, methodLabel } from "../../../graph/method";
import type { Namespace } from "../../../graph/namespace";
import { verbOfHook } from "../../../semantics/hooks/hooks";
import type { CutOff } from "../../../semantics/hooks/missing-super/cut-off";
import { atDeclaration } from "../../reports";
import { atDefinition, code, named } from "../../wording";

type Description = Pick<Report, "message" | "related">;

/** Those for whom a hook runs. */
function audience(name: string, subject: Namespace): string {
  if (name === "inherited") return `subclasses of ${named(subject)}`;
  return verbOfHook(name) ? `hosts of ${named(subject)}` : named(subject);
}

export function describeImaginedCutOff(mixin: Namespace): Description {
  return {
    message:
      `\`inherited\` does not call \`super\`, so in any host of ${named(mixin)} it cuts off the \`inherited\` ` +
      "of the superclass and of earlier mixins.",
    related: atDeclaration(mixin),
  };
}

/** `hook` is how the message names the hook that lacks `super`. */
export function describeCutOff({ name }: Method, cutOff: CutOff, hook = code(name)): Description {
  const { subject } = cutOff;
  const lacks = `${hook} does not call \`super\`, so`;
  switch (cutOff.kind) {
    case "hook":
      return {
        message: `${lacks} ${code(methodLabel(cutOff.next))} never runs for ${audience(name, subject)}.`,
        related: [...atDefinition(cutOff.next, "This hook is cut off"), ...atDeclaration(subject)],
      };
    case "framework":
      return {
        message: `${lacks} ${named(cutOff.base)} never sets up the ${audience(name, subject)}.`,
        related: atDeclaration(subject),
      };
    case "imagined":
      return describeImaginedCutOff(subject);
    case "mixing":
      return {
        message: `${lacks} ${named(subject)} never joins the ancestors of its host: Ruby's own ${code(name)} is what puts it there.`,
        related: atDeclaration(subject),
      };
    case "block": {
      const outcome = cutOff.raises ? "raises ArgumentError for want of a host" : "without `super` its block is lost";
      return {
        message:
          `${code(`self.${name}`)} overrides the Concern's own ${code(name)}, so the ${code(`${name} do`)} below ` +
          `calls this method instead, and ${outcome}.`,
        related: [{ at: nameOf(cutOff.call), message: "This block never reaches the Concern" }],
      };
    }
  }
}

export function doubtsAboutCutOff(method: Method, cutOff: CutOff): Doubt[] {
  return cutOff.kind === "hook" ? doubtsAboutConditions(method, cutOff.next) : doubtsAboutConditions(method);
}
