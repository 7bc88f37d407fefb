import { type Ancestor, explainSegment } from "../graph/ancestors";
import { attachedNamespace, type Namespace } from "../graph/namespace";
import { inProject } from "../semantics/loading/origins";
import { describeCause } from "./causes";
import { isCompanionName, isGenerated, mixinThatRan } from "./members/origins";
import { declarationOf, libraryOf } from "./places";
import { code, linkTo, type Phrase, say, strong, text } from "./prose";

// Which entries of an ancestor chain a summary names, and how.

/** With more mixins than this, names are shortened. */
const MOST_FULL_NAMES = 3;

const ROOTS: ReadonlySet<string> = new Set(["BasicObject", "Object", "Module", "Class"]);

/** Whether the project has a hand in a mixin: it wrote the module, or the `include` that names it. */
export function isOwnMixin({ namespace, route }: Ancestor): boolean {
  const mixing = route.at(-1);
  return (
    mixing !== undefined && !isGenerated(namespace) && (inProject(mixing.site) || inProject(declarationOf(namespace)))
  );
}

export function isPrependedEntry({ route: [mixing] }: Ancestor): boolean {
  return mixing?.verb === "prepend";
}

/** How many of its outer namespaces a module has in common with another. */
function sharedDepth(parts: readonly string[], other: Namespace): number {
  const others = other.label.split("::");
  const outer = parts.slice(
    0,
    parts.findLastIndex((part) => !isCompanionName(part)),
  );
  const depth = outer.findIndex((part, index) => part !== others[index]);
  return depth < 0 ? outer.length : depth;
}

/**
 * A name as the body of `subject` would write it: `Closeable` for `Card::Closeable`, and `::Closeable` beside it. In a
 * crowd, it loses what it shares with its neighbours: `...Tree::ClassMethods` for `Acme::Acts::Tree::ClassMethods`.
 */
export function nameIn(
  subject: Namespace,
  namespace: Namespace,
  neighbours: readonly Ancestor[],
  label = namespace.label,
): Phrase {
  const isCrowded = neighbours.length > MOST_FULL_NAMES;
  const link = (name: string): Phrase => (isCrowded ? linkTo : code)(name, declarationOf(namespace));
  if (label.startsWith(`${subject.label}::`)) return link(label.slice(subject.label.length + 2));
  const parts = label.split("::");
  const crowd = isCrowded ? neighbours.filter((each) => each.namespace !== namespace) : [];
  const depth = Math.max(0, ...crowd.map((each) => sharedDepth(parts, each.namespace)));
  // Three dots, since a line may break after an ellipsis.
  if (depth > 0) return link(`...${parts.slice(depth).join("::").replace("::InstanceMethods::", "...")}`);
  return link(subject.constants.has(parts[0] ?? "") ? `::${label}` : label);
}

/** What brought a mixin that the class does not name itself. That a mixin brings its `ClassMethods` is no surprise. */
export function describeSurprise({ namespace, route }: Ancestor, name: (namespace: Namespace) => Phrase): Phrase {
  const [mixing, inner] = route;
  if (namespace.origin === "unresolved") return text("not found");
  if (!mixing?.certain) return strong("possibly");
  if (inner) return say`in ${name(mixing.mixin)}`;
  const { cause } = mixing;
  if (!cause || isCompanionName(namespace.simpleName)) return [];
  const bringer = mixinThatRan({ ...cause, outer: undefined });
  if (bringer) return say`${strong("by a hook")} of ${bringer === namespace ? "its own" : name(bringer)}`;
  return cause.name === "dependency" && cause.receiver.type === "namespace"
    ? say`in ${name(cause.receiver)}`
    : describeCause(cause);
}

export function hasOwnMixins(holder: Namespace): boolean {
  return explainSegment(holder).some(isOwnMixin);
}

/** Whether a summary of `subject` names a mixin. Of a library's own class, it names what that class names. */
export function isNamedMixin(entry: Ancestor, subject: Namespace): boolean {
  const isLibrarys = libraryOf(subject) !== undefined && (attachedNamespace(entry.holder) ?? entry.holder) === subject;
  return isLibrarys ? entry.route.length === 1 && !isGenerated(entry.namespace) : isOwnMixin(entry);
}

/** The superclasses in a chain. What every object has goes without saying, unless the project mixes something into it. */
export function notableSuperclasses(lookup: Namespace): Namespace[] {
  const holders: Namespace[] = [];
  for (let each = lookup.superclass; each; each = each.superclass) {
    const isEveryones = ROOTS.has((attachedNamespace(each) ?? each).label);
    const isRepeat = lookup.attached !== undefined && !each.attached;
    if (!isEveryones || (hasOwnMixins(each) && !isRepeat)) holders.push(each);
  }
  return holders;
}
