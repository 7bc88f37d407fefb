import type { Graph } from "../../graph/graph";
import { methodLabel } from "../../graph/method";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { concreteClasses, type Selves } from "../../semantics/code/selves";
import type { Program } from "../../semantics/program";
import { namedSeries } from "../causes";
import { at, type Block, code, joined, list, paragraph, type Phrase, say, strong, text } from "../prose";
import { settersOfVariable } from "../setters";

const MOST_NAMED = 4;
const MOST_SETTERS = 6;

function names(namespaces: readonly Namespace[]): Phrase {
  return namedSeries(namespaces, MOST_NAMED);
}

/** Puts objects, each given by the class where its lookups start, into words. */
function objectsIn(classes: readonly Namespace[]): Phrase {
  const attached = classes.flatMap((each) => attachedNamespace(each) ?? []);
  const instances = classes.flatMap((each) =>
    each.attached?.type === "instance" ? each.attached.instanceOf : each.attached ? [] : each,
  );
  const themselves = (kind: "class" | "module", plural: string): Phrase[] => {
    const those = attached.filter((each) => each.kind === kind);
    return those.length === 0
      ? []
      : [those.length === 1 ? say`the ${kind} ${names(those)} itself` : say`one of the ${plural} ${names(those)}`];
  };
  const singletons = attached.filter(({ kind }) => kind === "singleton").map((each) => attachedNamespace(each) ?? each);
  return joined(
    [
      ...(instances.length > 0 ? [say`an instance of ${names(instances)}`] : []),
      ...themselves("class", "classes"),
      ...themselves("module", "modules"),
      ...(singletons.length > 0 ? [say`the singleton class of ${names(singletons)}`] : []),
    ],
    ", or ",
  );
}

/** What a reader is likely to get wrong about an `@x` of such objects. */
function caveat(classes: readonly Namespace[], exact: boolean): string | undefined {
  const kinds = new Set(classes.map((each) => attachedNamespace(each)?.kind));
  if (kinds.size > 1) return undefined;
  if (kinds.has("singleton"))
    return "The class's own methods do not see it: their self is the class, and not its singleton class.";
  if (kinds.has("module")) return "The module's hosts and their instances do not see it.";
  if (kinds.has("class"))
    return `Instances do not see it, and each subclass has one of its own${exact ? ", which starts as nil" : ""}.`;
  return undefined;
}

/** Which object `self` is at some place, or whose `@x` that makes it. */
export function describeObject(name: string, selves: Selves | undefined, { object, main }: Graph): Block[] {
  const lead = name === "self" ? say`${code(name)} is` : say`${code(name)} belongs to`;
  if (!selves)
    return [
      paragraph(say`${lead} an object that cannot be known here: the code around it may run with any ${code("self")}.`),
    ];
  if (selves.exact && selves.classes.every((each) => each === object || each.attached === main))
    return [paragraph(say`${lead} ${code("main")}, the top-level object.`)];

  const modules = selves.classes.filter(({ kind }) => kind === "module");
  const classes = concreteClasses(selves);
  if (classes.length === 0)
    return [
      paragraph(
        say`${lead} any object that gets the methods of ${names(modules)}, which has no host in the files that were read.`,
      ),
    ];
  const hasSubclasses =
    !selves.exact &&
    classes.some((each) => (attachedNamespace(each) ?? each).subclasses.some(({ kind }) => kind === "class"));
  const note = name === "self" ? undefined : caveat(classes, selves.exact);
  return [
    paragraph(
      say`${lead} ${objectsIn(classes)}${hasSubclasses ? " (subclasses too)" : ""}${modules.length > 0 ? say`, through ${names(modules)}` : ""}.`,
    ),
    ...(note ? [paragraph(text(note))] : []),
  ];
}

/** The methods that set an `@x`, each once, with the mixins that they are in. */
export function describeSetters(program: Program, name: string, selves: Selves | undefined): Block[] {
  if (name === "self" || !selves) return [];
  const setters = settersOfVariable(program, name, selves);
  if (setters.length === 0) return [paragraph(text("No assignment that was read sets it on that object."))];
  const firsts = setters.filter(
    ({ method }, index) => !method || setters.findIndex((each) => each.method === method) === index,
  );
  const items = firsts.map(
    ({ method, site }) => say`${method ? code(methodLabel(method), site) : "code outside methods"}${at(site)}`,
  );
  return list(strong("Set by"), items, MOST_SETTERS);
}
