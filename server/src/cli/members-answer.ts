import { closest, distance } from "fastest-levenshtein";
import { lookupMethod } from "../graph/method-lookup";
import type { Namespace } from "../graph/namespace";
import { inProject } from "../semantics/loading/origins";
import type { Program } from "../semantics/program";
import { stagesFor, stagesForAction } from "../views/callbacks/stages";
import { lookupOf, type MemberSide, membersNamed, membersOf } from "../views/members/members";
import { memberTree, methodTree } from "../views/members/tree";
import { namedNamespaces } from "../views/namespace-names";
import { UsageError } from "./command";
import type { MembersFlags } from "./members";
import { membersAsData } from "./members-data";
import { headingOf, treeAsText } from "./members-text";
import { requireNamespace } from "./require-namespace";
import { jsonDocument } from "./terminal";

const SIGILS: Readonly<Record<MemberSide, string>> = { instance: "#", class: "." };

function isOwn({ declarations, origin }: Namespace): boolean {
  return origin !== "core" && declarations.some(inProject);
}

/** What may have been meant by a method that a class lacks: the same name on the other side, or a near spelling. */
function similarMethod(program: Program, subject: Namespace, side: MemberSide, name: string): string | undefined {
  const otherSide = side === "class" ? "instance" : "class";
  if (membersNamed(program, subject, otherSide, name).length > 0) return `${subject.label}${SIGILS[otherSide]}${name}`;
  const onSide = membersOf(program, subject, { libraries: false }).filter((member) => member.side === side);
  const names = onSide.map(({ method }) => method.name);
  const nearest = names.length > 0 ? closest(name, names) : undefined;
  return nearest && distance(name, nearest) <= 2 ? `${subject.label}${SIGILS[side]}${nearest}` : undefined;
}

function noSuchMethod(program: Program, subject: Namespace, side: MemberSide, name: string): UsageError {
  const similar = similarMethod(program, subject, side, name);
  const isUnknown = lookupMethod(lookupOf(subject, side), name).kind === "unknown";
  const where = isUnknown ? " in the code that was read" : "";
  return new UsageError(
    `${subject.label} has no ${side} method ${name}${where}.${similar ? ` Did you mean ${similar}?` : ""}`,
  );
}

function methodAnswer(program: Program, owner: string, side: MemberSide, name: string, flags: MembersFlags): string {
  const subject = requireNamespace(program.graph, owner);
  const definitions = membersNamed(program, subject, side, name);
  if (definitions.length === 0) throw noSuchMethod(program, subject, side, name);
  if (flags.format === "json")
    return jsonDocument({
      [owner]: membersAsData(subject, definitions, side === "instance" ? stagesForAction(program, subject, name) : []),
    });
  return treeAsText(`${subject.label}${SIGILS[side]}${name}`, methodTree(program, subject, side, name));
}

/** What `mixin-lens members` prints for a class, a module or a method; without a name, for the whole project. */
export function membersAnswer(program: Program, given: string | undefined, flags: MembersFlags): string {
  const name = given?.replace(/^::/, "");
  const [, owner, sigil, method] = /^([^#.]+)([#.])(.+)$/.exec(name ?? "") ?? [];
  if (owner && method) return methodAnswer(program, owner, sigil === "." ? "class" : "instance", method, flags);

  const selection = { libraries: flags.libraries === true };
  const subjects: [string, Namespace][] =
    name === undefined
      ? [...namedNamespaces(program.graph)].filter(([, namespace]) => isOwn(namespace))
      : [[name, requireNamespace(program.graph, name)]];
  if (flags.format === "text")
    return subjects.map(([, each]) => treeAsText(headingOf(each), memberTree(program, each, selection))).join("\n");
  const dataOf = (subject: Namespace): object =>
    membersAsData(
      subject,
      membersOf(program, subject, { ...selection, accessories: true }),
      stagesFor(program, subject),
    );
  return jsonDocument(Object.fromEntries(subjects.map(([key, subject]) => [key, dataOf(subject)])));
}
