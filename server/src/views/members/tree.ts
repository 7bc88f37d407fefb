import { describeGap } from "../../graph/gap";
import type { Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { stagesFor, stagesForAction } from "../callbacks/stages";
import { firstHostOf } from "../mixings";
import { callbackRows } from "./callback-rows";
import { gapsInMembers, type MemberSide, membersNamed, membersOf, type Selection } from "./members";
import { lookupRows, methodRows, rowsOfMixin } from "./method-rows";
import { type Row, section } from "./row";

function gapRows(subject: Namespace): Row[] {
  const bySentence = new Map(gapsInMembers(subject).map((gap) => [describeGap(gap).replaceAll("`", ""), gap]));
  return [...bySentence].map(([label, { site }]) => ({ kind: "gap", label, note: [], site, children: [] }));
}

/** What a module's hooks and `included` block define on its hosts, going by the first. */
function giftsOf(program: Program, module: Namespace, selection: Selection): Row[] {
  const host = firstHostOf(module);
  if (!host) return [];
  const gifts = membersOf(program, host, selection).filter(
    ({ from, method }) => from === module && method.owner !== module,
  );
  const rows = rowsOfMixin(module, gifts);
  return section("Adds to its hosts", `as in ${host.label}`, rows);
}

/** All that a class or module gets, and from where. */
export function memberTree(program: Program, subject: Namespace, selection: Selection): Row[] {
  const members = membersOf(program, subject, selection);
  return [
    ...section("Callbacks", "in run order", callbackRows(stagesFor(program, subject), subject)),
    ...section("Methods", "by mixin, in lookup order", methodRows(members, subject, program.graph.object)),
    ...giftsOf(program, subject, selection),
    ...section("May be incomplete", "", gapRows(subject)),
  ];
}

/** One method's way through the chain and, for a controller's action, the callbacks around it. */
export function methodTree(program: Program, subject: Namespace, side: MemberSide, name: string): Row[] {
  const definitions = lookupRows(membersNamed(program, subject, side, name), subject);
  const stages = side === "instance" ? stagesForAction(program, subject, name) : [];
  return [
    ...section("Definitions", "in lookup order", definitions),
    ...section("Callbacks of this action", "in run order", callbackRows(stages, subject)),
  ];
}
