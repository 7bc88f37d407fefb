import { hasAncestor } from "../graph/ancestors";
import type { Method } from "../graph/method";
import { attachedNamespace, type Namespace, type Verb } from "../graph/namespace";
import { subjectOf } from "../semantics/chains/sides";
import { unseenMixingOf } from "../semantics/chains/unseen-mixing";
import { isTestOnly, purposeOf } from "../semantics/loading/file-purposes";
import { comesBefore, type LoadStep } from "../semantics/loading/fixed-order";
import type { Program } from "../semantics/program";
import { literalName } from "../syntax/nodes";
import { LITERALS } from "../syntax/roles";
import type { Site } from "../syntax/source-file";
import type { Doubt } from "./doubts";

/**
 * The loader runs both branches of a condition that it cannot decide. So one step under such a condition may not
 * happen, and two may exclude each other.
 */
export function doubtsAboutConditions(...steps: readonly LoadStep[]): Doubt[] {
  const [first, second] = steps.filter(({ certain }) => !certain);
  if (!first) return [];
  if (!second) return [conditionDoubt(first.site)];
  const sentence = "it takes two pieces of code that each run under a condition, and these may exclude each other";
  return [{ kind: "load-order", site: second.site, sentence }];
}

export function conditionDoubt(site: Site | undefined): Doubt {
  return { kind: "undecided-condition", site, sentence: "a condition keeps that code from running" };
}

export function evaluatedFileDoubt(site: Site | undefined): Doubt {
  return { kind: "other-program", site, sentence: "the file may be evaluated inside a class" };
}

/** What speaks against the claim that both of two changes to `host` happen, and in this order. */
export function doubtsAboutOrder(program: Program, first: LoadStep, second: LoadStep, host: Namespace): Doubt[] {
  const conditions = doubtsAboutConditions(first, second);
  if (comesBefore(program, first, second, host)) return conditions;
  const sentence = "the two files may load in the other order, or never together";
  return [{ kind: "load-order", site: first.site, sentence }, ...conditions];
}

/** What speaks against the claim that a module is never mixed in with one of some verbs. */
export function doubtsAboutUnseenMixing(program: Program, module: Namespace, verbs: readonly Verb[]): Doubt[] {
  for (const verb of verbs) {
    const site = unseenMixingOf(program, module, verb);
    const sentence = `code that loading does not run may ${verb} \`${module.label}\``;
    if (site) return [{ kind: "run-time-code", site, sentence }];
  }
  return [];
}

/** `instance_method(:save)` keeps a method within reach after another has hidden or replaced it. */
export function doubtsAboutMethodObjects(program: Program, { name, owner }: Method, host: Namespace): Doubt[] {
  const mayHaveIt = (lookup: Namespace): boolean => {
    const asked = attachedNamespace(lookup);
    return !asked || hasAncestor(asked, owner) || hasAncestor(host, asked);
  };
  const site = program
    .mentions(name, LITERALS)
    .filter(({ file }) => purposeOf(program, file) !== "test" || isTestOnly(program, subjectOf(host)))
    .flatMap(({ file, unit }) => program.uses(file, unit).calls)
    .filter((call) => call.name === "instance_method" && literalName(call.args[0]) === name)
    .find(({ receivers }) => receivers?.classes.some(mayHaveIt) ?? true);
  return site
    ? [{ kind: "run-time-code", site, sentence: `\`${name}\` is taken hold of with \`instance_method\`` }]
    : [];
}
