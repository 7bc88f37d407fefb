import type { Fix } from "../../evidence/finding";
import type { Selves } from "../../semantics/code/selves";
import type { VariableUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";
import { assigns } from "../../semantics/state/class-variables";
import { level } from "../../semantics/state/families";
import { attributesOf, holdersOf, overlap, selvesOfMethod } from "../../semantics/state/instance-variables";
import type { Node } from "../../syntax/nodes";
import { contains } from "../../syntax/walk";
import { isPortable } from "../class-methods/group-state";
import { enclosingStatement } from "../editing/body";
import { editsFor } from "../editing/changes";
import { makeFix, replace } from "../editing/edits";
import { rewriteInHook } from "../per-class-state/rewrite-uses";
import { isAmong } from "../safety/escapes";
import { UNSAFE } from "../safety/proof";
import { liftOutOfSingletonBody } from "../sides/out-of-singleton-body";
import { assignmentOf, isInHook, isReadOnClasses, type MixUp, type Situation } from "./mix-up";
import { readFromHolder } from "./read-from-holder";
import { setWhereItIsRead } from "./set-where-read";

/** In the body of `class << self`, `self` is the singleton class. */
function outOfSingletonBody(situation: Situation): Fix[] {
  const site = assignmentOf(situation);
  const place = site && enclosingStatement(site);
  if (!site || place?.statement !== site.node || !situation.isLoneWrite || !isReadOnClasses(situation)) return [];
  const needsBody = (node: Node): boolean => node.kind === "local" || node.kind === "ivar" || node.kind === "self";
  if (contains(site.node.value, needsBody) && !isPortable({ ...site, node: site.node.value })) return [];
  // Below the block, the value can use the methods and be seen by no code in between.
  const steps = liftOutOfSingletonBody(
    place.body,
    site.node,
    isPortable({ ...site, node: site.node.value }) ? "before" : "after",
  );
  return makeFix(`Set \`${situation.name}\` outside \`class << self\``, UNSAFE, editsFor(steps));
}

/** In a hook, `self` is the module, and the host is the parameter. */
function setOnHost(situation: Situation): Fix[] {
  const { assignment, name, isLoneWrite } = situation;
  if (assignment?.access !== "write" || !isInHook(assignment) || !isLoneWrite || !isReadOnClasses(situation)) return [];
  const steps = rewriteInHook(assignment, (host) => [`${host}.instance_variable_set(:${name}, `, ")"]);
  return makeFix(`Set \`${name}\` on the host`, UNSAFE, editsFor(steps));
}

/** `owner.instance_variable_get(:@x)`, where `self` itself has the variable. */
function readOwnVariable({ reads, holder, name }: Situation): Fix[] {
  const own = reads.filter(({ node, region }) => node.kind === "call" && isAmong(region.selves, holder));
  return makeFix(
    `Read \`${name}\` of \`self\``,
    UNSAFE,
    own.map(({ file, node }) => replace(file, node, name)),
  );
}

/** The ways to make the write and the reads of an `@x` meet, best first. None is safe: the reads get nil as it is. */
export function rightSelfFixes(program: Program, mixUp: MixUp): Fix[] {
  const { name, write, holder, readers } = mixUp;
  const uses = program.variablesNamed(name).filter(({ file }) => file.role === "project");
  const usesOn = (selves: Selves): VariableUse[] =>
    uses.filter((use) => {
      const holders = holdersOf(program, use);
      return holders !== undefined && overlap(holders, selves);
    });
  const held = { classes: [holder], exact: true };
  const hasAccessor = attributesOf(program, name, "reader").some((each) => overlap(selvesOfMethod(each), held));
  const isAskedFor = program.callsNamed(name.slice(1)).some(({ receivers }) => receivers && overlap(receivers, held));
  const situation: Situation = {
    ...mixUp,
    assignment: uses.find(({ node }) => node === write.node),
    reads: usesOn(readers).filter((use) => !assigns(use) && use.access !== "test"),
    isLoneWrite: !hasAccessor && !isAskedFor && usesOn(held).every(({ node }) => node === write.node),
  };
  return [
    ...readOwnVariable(situation),
    ...(level(holder) > 1 ? outOfSingletonBody(situation) : []),
    ...setOnHost(situation),
    ...setWhereItIsRead(program, situation),
    ...readFromHolder(program, situation),
  ];
}
