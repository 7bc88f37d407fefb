import { hasAncestor } from "../../graph/ancestors";
import { findMethod } from "../../graph/method-lookup";
import { attachedNamespace, classOf, type Namespace } from "../../graph/namespace";
import type { Value } from "../../graph/value";

/**
 * The objects that an expression may be, each given by the class where its methods are looked up:
 * `Order` for an instance of Order, and Order's singleton class for Order itself.
 */
export interface Selves {
  readonly classes: readonly Namespace[];
  /** If false, it may also be any descendant of these: a subclass, or for a module any of its hosts. */
  readonly exact: boolean;
}

export function distinct<T>(items: readonly T[]): readonly T[] {
  return items.length > 1 ? [...new Set(items)] : items;
}

const exactSelves = new WeakMap<Namespace, Selves>();
const openSelves = new WeakMap<Namespace, Selves>();

/** Nearly all code has one class, and shares that class's record. */
export function selvesIn(classes: readonly Namespace[], exact: boolean): Selves {
  const [only] = classes;
  if (!only || classes.length > 1) return { classes: distinct(classes), exact };
  const shared = exact ? exactSelves : openSelves;
  let selves = shared.get(only);
  if (!selves) shared.set(only, (selves = { classes: [only], exact }));
  return selves;
}

export function selvesOf(values: readonly (Value | undefined)[]): Selves | undefined {
  const classes: Namespace[] = [];
  for (const value of values) {
    if (value?.type !== "instance" && (value?.type !== "namespace" || value.origin === "unresolved")) return undefined;
    classes.push(classOf(value));
  }
  return classes.length > 0 ? selvesIn(classes, true) : undefined;
}

/** The classes and singleton classes that have a module in their own part of the chain, directly or through other modules. */
export function hostsOf(module: Namespace): readonly Namespace[] {
  return distinct(module.copies.map(({ host }) => host).filter(({ kind }) => kind !== "module"));
}

/** The same objects, with each module replaced by its hosts: no object is an instance of a module alone. */
export function concreteClasses({ classes }: Selves): readonly Namespace[] {
  return classes.some(({ kind }) => kind === "module")
    ? distinct(classes.flatMap((each) => (each.kind === "module" ? hostsOf(each) : each)))
    : classes;
}

function mapped(selves: Selves, step: (each: Namespace) => Namespace | undefined): Selves | undefined {
  const classes = concreteClasses(selves).map(step);
  return classes.length > 0 && classes.every((each) => each !== undefined)
    ? selvesIn(classes, selves.exact)
    : undefined;
}

/** `x.class` */
export function classSide(selves: Selves): Selves | undefined {
  return mapped(
    selves,
    (each) =>
      (each.attached ? (each.attached.type === "instance" ? each.attached.instanceOf : each.attached.metaclass) : each)
        ?.singleton,
  );
}

/** `x.singleton_class`, where `x` is a class or module. */
export function singletonSide(selves: Selves): Selves | undefined {
  return mapped(selves, (each) => (each.kind === "singleton" ? each.singleton : undefined));
}

/** The instances of `x`, where `x` is a class or module: `self` in the methods that it defines. */
export function instanceSide(selves: Selves): Selves | undefined {
  const instances = mapped(selves, attachedNamespace);
  return instances && { classes: instances.classes, exact: false };
}

/** `x.new`, unless `x` has a `new` of its own, which may return anything. */
export function instancesFromNew(selves: Selves): Selves | undefined {
  return mapped(selves, (each) => {
    const made = attachedNamespace(each);
    const plain =
      made?.kind === "class" && made.origin === "source" && findMethod(each, "new")?.body.kind === "builtin";
    // A class that inherits straight from Struct makes classes, as Struct does.
    return plain && made.superclass?.name !== "Struct" && findMethod(made, "module_eval")?.body.kind !== "builtin"
      ? made
      : undefined;
  });
}

/** What a call returns, for the few methods where its name tells. */
export function resultOf(name: string, receivers: Selves): Selves | undefined {
  if (name === "new") return instancesFromNew(receivers);
  if (name === "class") return classSide(receivers);
  return name === "singleton_class" ? singletonSide(receivers) : undefined;
}

/** Whether one object can be both of some selves and of some others. */
export function canBeSameObject(a: Selves, b: Selves): boolean {
  const covers = (general: Selves, special: Selves): boolean =>
    [...special.classes, ...concreteClasses(special)].some((each) =>
      general.classes.some((other) => (general.exact ? each === other : hasAncestor(each, other))),
    );
  return covers(a, b) || covers(b, a);
}
