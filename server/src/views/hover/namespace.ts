import { chainGapsOf, descendantsOf, explainSegment, hasAncestor } from "../../graph/ancestors";
import type { Gap } from "../../graph/gap";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { isConcernBase } from "../../libraries/rails/concern";
import { isConcern } from "../../semantics/hooks/hooks";
import { inProject } from "../../semantics/loading/origins";
import type { Program } from "../../semantics/program";
import { hostOf, mixedInto, placeOfMixing } from "../causes";
import { isNamedMixin, notableSuperclasses } from "../chain-entries";
import { membersOf } from "../members/members";
import { hostsOf } from "../mixings";
import { declarationOf, libraryOf, onlyNests } from "../places";
import { at, type Block, code, count, joined, paragraph, say, series, strong } from "../prose";
import { describeSide } from "./chain";
import { describeContract } from "./contract";
import { describeOverrides, incompleteness } from "./summaries";
const MOST_HOSTS = 8;

function kindOf(namespace: Namespace): string {
  if (namespace.kind === "singleton") return "singleton class";
  return isConcern(namespace) ? "concern" : namespace.kind;
}

export function namespaceHeading(namespace: Namespace): Block {
  if (namespace.origin === "unresolved")
    return paragraph(say`${code(namespace.label)} is not defined in any file that was read`);
  const library = libraryOf(namespace);
  const opened = namespace.declarations.filter(({ node }) => !onlyNests(node, namespace)).length;
  return paragraph(
    say`${kindOf(namespace)} ${code(namespace.label)}${library ? ` from ${library}` : ""}${at(declarationOf(namespace))}${opened > 1 ? ` (opened in ${opened} places)` : ""}`,
  );
}

/** "**Hosts** included in `Invoice` and `Order`; extended onto `Report`" */
function describeHosts(module: Namespace): Block[] {
  const mixings = hostsOf(module);
  if (mixings.length === 0) return [];
  const ways = (["prepend", "include", "extend"] as const).flatMap((verb) => {
    const hosts = mixings.filter((mixing) => mixing.verb === verb);
    const names = hosts.map((mixing) => code(hostOf(mixing).label, placeOfMixing(mixing)));
    return names.length > 0 ? [say`${mixedInto(verb)} ${series(names, MOST_HOSTS)}`] : [];
  });
  const asWritten = (each: Namespace): Namespace => attachedNamespace(each) ?? each;
  const direct = new Set([module, ...mixings.map(hostOf)].map(asWritten));
  const further = new Set(descendantsOf(module).map(asWritten)).size - direct.size;
  const through = further > 0 ? `; through them, ${count(further, "descendant")}` : "";
  return [paragraph(say`${strong("Hosts")} ${joined(ways, "; ")}${through}`)];
}

/** One line on what may hide ancestors. What could not be followed inside a gem hides none that the hover names. */
function describeIncompleteness(namespace: Namespace): Block[] {
  const isLibrarys = libraryOf(namespace) !== undefined;
  const gaps = [...chainGapsOf(namespace), ...chainGapsOf(namespace.singleton)];
  // The chain itself says "possibly", and of a superclass or one of the class's own mixins "not found".
  const mixins = explainSegment(namespace).filter((entry) => isNamedMixin(entry, namespace));
  const shown = [...notableSuperclasses(namespace), ...mixins.map((entry) => entry.namespace)].map(
    ({ label }) => label,
  );
  const isTold = ({ reason, subject = "" }: Gap): boolean =>
    reason === "conditional-ancestor" || (reason === "unresolved" && shown.includes(subject));
  const untold = gaps.filter((gap) => !isTold(gap));
  return incompleteness(untold.filter(({ site }) => isLibrarys || inProject(site)));
}

/** A module has a chain worth reading only if something other than `ActiveSupport::Concern` was mixed into it. */
function hasChain(lookup: Namespace, subject: Namespace): boolean {
  return subject.kind !== "module" || lookup.mixins.some(({ mixin }) => !isConcernBase(mixin));
}

/** Both ancestor chains of a class or module, the overrides in them, and a module's hosts. */
export function describeNamespace(namespace: Namespace, program: Program): Block[] {
  if (namespace.origin === "unresolved") return describeHosts(namespace);
  const side = (title: string, lookup: Namespace): Block[] =>
    hasChain(lookup, namespace) ? describeSide(title, lookup, namespace) : [];
  const members = membersOf(program, namespace, { libraries: false });
  // Overrides among the superclasses are for their own hovers.
  const own = members.filter(({ from }) => !namespace.superclass || !hasAncestor(namespace.superclass, from));
  return [
    ...describeHosts(namespace),
    ...describeContract(namespace, program),
    ...side("Instance side", namespace),
    ...side("Class side", namespace.singleton),
    ...describeOverrides(own),
    ...describeIncompleteness(namespace),
  ];
}
