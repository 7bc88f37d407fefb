import type { Evidence, Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { gapsOf } from "../../../graph/ancestors";
import { type Method, MIXIN_HOOKS } from "../../../graph/method";
import { findMethod } from "../../../graph/method-lookup";
import { classOf, type Namespace } from "../../../graph/namespace";
import type { Value } from "../../../graph/value";
import { isUniversal } from "../../../semantics/chains/sides";
import { constantIn } from "../../../semantics/code/regions";
import { instancesFromNew, selvesOf } from "../../../semantics/code/selves";
import type { CallUse } from "../../../semantics/code/uses";
import { VERBS } from "../../../semantics/hooks/hooks";
import { refusalsIn } from "../../../semantics/loading/load-errors";
import { originOf } from "../../../semantics/loading/origins";
import type { Program } from "../../../semantics/program";
import { literalName, type Node } from "../../../syntax/nodes";
import type { Site } from "../../../syntax/source-file";
import { code, named } from "../../wording";
import { doubtsAboutEarlierDefinition, doubtsAboutKind } from "./doubts";

/** "`Order` is defined as a class here". Ruby's own have no definition to point at. */
export function atKind(namespace: Namespace, fallback: Site): Evidence[] {
  const [site] = namespace.declarations;
  return site
    ? [{ at: nameOf(site), message: `${named(namespace)} is defined as a ${namespace.kind} here` }]
    : [{ at: firstLineOf(fallback), message: `${named(namespace)} is a ${namespace.kind}` }];
}

/** `base.include(X)` in a hook, or an `extend` of a local at which the loader saw Ruby raise. */
function mixesIntoLocal({ graph }: Program, { name, node, region }: CallUse): boolean {
  if (node.receiver?.kind !== "local" || node.block) return false;
  // A hook's host may be a class with a macro of that name, as a lexer has `prepend :state`.
  const isMacro = ({ site, owner }: Method): boolean => site?.file.role === "project" && owner.kind === "singleton";
  if (graph.methodsNamed(name).some(isMacro)) return false;
  if (region.methods.some((method) => MIXIN_HOOKS.has(method.name))) return true;
  return name === "extend" && graph.trace.refusals.all.some(({ site, certain }) => certain && site.node === node);
}

/** Ruby's own `include`, `extend` or `prepend`, and not the matcher of RSpec or the method of Array. */
export function mixesIn(program: Program, use: CallUse): boolean {
  const { name, receivers, guarded } = use;
  if (guarded || !VERBS.some((verb) => verb === name)) return false;
  if (!receivers) return mixesIntoLocal(program, use);
  // In a block whose `self` we only assume, `include` is as likely to be a matcher or part of a DSL.
  if (use.onSelf && use.region.assumed) return false;
  return receivers.classes.every((lookup) => {
    const method = findMethod(lookup, name);
    // A module's own chain ends before Kernel.
    if (!method) return name === "extend";
    return (
      method.body.kind === "builtin" && (isUniversal(method.owner) || method.owner === classOf(program.graph.main))
    );
  });
}

/** "a symbol", "a string" or "an instance of `X`", if an argument is plainly no class or module. */
function plainObject({ graph }: Program, { file, region }: CallUse, argument: Node): string | undefined {
  if (literalName(argument) !== undefined) return `a ${argument.kind}`;
  if (argument.kind !== "call" || argument.name !== "new" || !argument.receiver) return undefined;
  const maker = selvesOf([constantIn(graph, region, argument.receiver, file)]);
  const [made] = (maker && instancesFromNew(maker)?.classes) ?? [];
  // A class with an unread superclass may be a subclass of Module.
  return made && gapsOf(made.singleton).length === 0 ? `an instance of ${named(made)}` : undefined;
}

function objectReport(program: Program, use: CallUse, argument: Site): Report | undefined {
  const object = plainObject(program, use, argument.node);
  if (!object) return undefined;
  return {
    claim: "raises",
    at: firstLineOf(argument),
    message: `${code(use.name)} raises TypeError: it takes a module, and this is ${object}.`,
    related: [{ at: nameOf(use), message: `${code(use.name)} is called here` }],
  };
}

function notYetDefinedReport(program: Program, argument: Site): Report | undefined {
  const refusal = refusalsIn(program, argument.file)
    .filter(({ kind, site }) => kind === "used-before-definition" && site.node.start === argument.node.start)
    .find(({ site, cause }) => originOf(site, cause).file === argument.file);
  const definition = refusal?.subject.declarations[0];
  if (!refusal || !definition) return undefined;
  const { subject } = refusal;
  return {
    claim: "raises",
    at: firstLineOf(argument),
    message:
      `${named(subject)} does not exist yet, so this raises NameError: Ruby runs a file from top to bottom, ` +
      "and its definition comes further down.",
    related: [{ at: nameOf(definition), message: `${named(subject)} is defined here` }],
    doubts: [...doubtsAboutEarlierDefinition(program, subject), ...doubtsAboutConditions(refusal)],
  };
}

/** What an argument is at the moment of the call. */
function valueOf(program: Program, use: CallUse, argument: Node): Value | undefined {
  const refusals = refusalsIn(program, use.file).filter(
    ({ kind, site }) => kind === "class-as-mixin" && site.node === use.node,
  );
  if (argument.kind !== "constant")
    return use.args.length === 1 ? refusals.find(({ certain }) => certain)?.subject : undefined;
  // Where the loader has run the call without objecting, the constant meant something else at that moment.
  if (refusals.length === 0 && program.graph.trace.followed.has(use.node)) return undefined;
  return constantIn(program.graph, use.region, argument, use.file);
}

function classReport(program: Program, use: CallUse, argument: Site): Report | undefined {
  const subject = valueOf(program, use, argument.node);
  if (subject?.type !== "namespace" || subject.kind !== "class" || subject.origin === "unresolved") return undefined;
  return {
    claim: "raises",
    at: firstLineOf(argument),
    message:
      `${code(use.name)} raises TypeError: ${named(subject)} is a class, and only a module can be mixed in. ` +
      "Make it a `module`, or inherit from it.",
    related: atKind(subject, use),
    doubts: doubtsAboutKind(program, argument, subject),
  };
}

/** For one argument of an `include`, `extend` or `prepend`. */
export function argumentReport(program: Program, use: CallUse, node: Node): Report | undefined {
  const argument = { file: use.file, node };
  return (
    objectReport(program, use, argument) ??
    notYetDefinedReport(program, argument) ??
    classReport(program, use, argument)
  );
}
