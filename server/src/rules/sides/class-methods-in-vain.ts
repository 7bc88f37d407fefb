import { doubtsAboutCallInVain } from "../../evidence/calls/unknown-receivers";
import type { Report } from "../../evidence/finding";
import { nameOf } from "../../evidence/locations";
import { HOOKS, type Method } from "../../graph/method";
import { attachedNamespace } from "../../graph/namespace";
import { callsInVain, familyOf } from "../../semantics/calls/unreachable-methods";
import { isFromGem } from "../../semantics/loading/file-purposes";
import type { Program } from "../../semantics/program";
import { atCalls, code, named } from "../wording";

/** A class's `def self.x` that nothing calls on the class, while its name is called on unknown receivers. */
export function classMethodInVain(program: Program, method: Method): Report | undefined {
  const { owner, site, name, cause } = method;
  const subject = attachedNamespace(owner);
  if (subject?.kind !== "class" || !site || cause || HOOKS.has(name)) return undefined;
  // A gem's classes get into variables in the code of its users, and a framework finds those of its own kinds by name.
  if (isFromGem(program, subject) || subject.superclass !== program.graph.object) return undefined;
  const calls = callsInVain(program, method, () => familyOf(subject));
  const [first] = calls;
  if (!first) return undefined;
  return {
    claim: "mistake",
    at: nameOf(site),
    message: `${code(name)} is called, but never on ${named(subject)} itself, which alone has it. Its instances would have it without \`self.\`.`,
    related: atCalls(calls, "This call cannot reach it"),
    doubts: doubtsAboutCallInVain(program, first, subject),
  };
}
