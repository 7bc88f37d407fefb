import { hasAncestor } from "../../graph/ancestors";
import { classVariableBase } from "../../graph/context";
import type { Method } from "../../graph/method";
import { findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { callersOf, mayBeCalled } from "../../semantics/calls/callers";
import { failuresOf, hasUnseenHosts } from "../../semantics/calls/failing-calls";
import { isClassSide, otherSide } from "../../semantics/chains/sides";
import { codeContains } from "../../semantics/code/method-code";
import type { CallUse } from "../../semantics/code/uses";
import type { Program } from "../../semantics/program";

/** How one name of an `attr_*` is used. */
export interface Usage {
  readonly name: string;
  /** The reader, the writer or both, as the statement defines them. */
  readonly methods: readonly Method[];
  /** The calls on the class that fail for want of it. */
  readonly failing: readonly CallUse[];
  /** `own`: instances may have a value of their own. `shared`: they only read it, and expect the class's. */
  readonly instances: "none" | "own" | "shared";
  /** Where the class keeps the value. `inherited` is an `@x` that subclasses read without setting it. */
  readonly storage: "ivar" | "inherited" | "class-variable";
}

function failingCalls(program: Program, method: Method): CallUse[] {
  return program
    .callsNamed(method.name)
    .filter(
      (use) =>
        use.file.role === "project" &&
        failuresOf(program, use).some(
          ({ receiver }) =>
            isClassSide(receiver) && findMethod(otherSide(receiver), method.name)?.site?.node === method.site?.node,
        ),
    );
}

/** `def self.configure = yield(self)` */
function yieldsItself({ singleton }: Namespace): boolean {
  return [...singleton.methods.values()].some((method) =>
    codeContains(method, (node) => node.kind === "yield" && node.items[0]?.kind === "self"),
  );
}

export function usageOf(program: Program, owner: Namespace, name: string, methods: readonly Method[]): Usage {
  const variables = program.variablesNamed(`@${name}`);
  const sets = [
    ...variables.filter(({ access }) => access !== "read" && access !== "test").map(({ holders }) => holders),
    ...program.callsNamed(`${name}=`).map(({ receivers }) => receivers),
  ];
  const isOurs = (lookup: Namespace): boolean => hasAncestor(lookup, owner) || hasAncestor(owner, lookup);
  const classesThatSet = sets
    .flatMap((selves) => selves?.classes ?? [])
    .filter((each) => hasAncestor(each, owner.singleton));
  // A class method that sets it may run for each subclass.
  const setByEach = sets.some((selves) => selves?.exact === false && selves.classes.includes(owner.singleton));
  const setOnClass = variables.some(({ holders }) =>
    holders?.classes.some((each) => hasAncestor(each, owner.singleton)),
  );
  const inClassVariable =
    !setOnClass &&
    program.variablesNamed(`@@${name}`).some(({ region }) =>
      region.scopes.some((scope) => {
        const base = classVariableBase(scope);
        return base !== undefined && hasAncestor(owner, base);
      }),
    );
  const readers = program.callsNamed(name).flatMap(({ receivers }) => (receivers?.exact ? receivers.classes : []));
  const inherited =
    !setByEach &&
    readers.some(
      (reader) => !classesThatSet.includes(reader) && classesThatSet.some((setter) => hasAncestor(reader, setter)),
    );

  const setOnInstances = sets.some((selves) => selves?.classes.some(isOurs));
  const readOnInstances = methods.some((method) => method.name === name && callersOf(program, method).length > 0);
  const shared =
    readOnInstances &&
    !setOnInstances &&
    sets.every((selves) => selves !== undefined) &&
    (inClassVariable || classesThatSet.length > 0);
  // `configure { |config| config.key = 1 }` is a call on the module, though its receiver is unknown.
  const isNeverMixedIn =
    owner.kind === "module" && owner.hosts.length === 0 && !hasUnseenHosts(program, owner) && yieldsItself(owner);
  return {
    name,
    methods,
    failing: methods.flatMap((method) => failingCalls(program, method)),
    instances: isNeverMixedIn
      ? "none"
      : shared
        ? "shared"
        : setOnInstances || methods.some((method) => mayBeCalled(program, method))
          ? "own"
          : "none",
    storage: inClassVariable ? "class-variable" : inherited ? "inherited" : "ivar",
  };
}
