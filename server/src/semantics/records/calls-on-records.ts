import { findEntry, findMethod } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { descendsFromBase } from "../../libraries/rails/bases";
import { baseHas } from "../../libraries/rails/names";
import { isInRails } from "../../libraries/rails/source";
import { Role, rolesOf } from "../../syntax/roles";
import type { SourceFile } from "../../syntax/source-file";
import { subjectOf } from "../chains/sides";
import { selvesIn } from "../code/selves";
import type { CallUse } from "../code/uses";
import type { Program } from "../program";
import { hasModels, modelReceiving } from "./model-values";

function isModel(namespace: Namespace): boolean {
  return descendsFromBase(namespace, "ActiveRecord::Base");
}

/** Whether a model has a module in one of its chains. */
function isInModel({ copies }: Namespace): boolean {
  return copies.some(({ host }) => host.origin === "core" || isModel(subjectOf(host)));
}

/** Whether the project defines a name for a model or module itself, so that a call of it on a record has a near miss. */
function isDefinedForClasses({ graph }: Program, name: string): boolean {
  // `Card.find(ids)` is an array, and any finder may give `nil`.
  if (findMethod(graph.core("Array"), name) || baseHas("ActiveRecord::Base", "instance", name)) return false;
  const isExtended = ({ hosts, simpleName }: Namespace): boolean =>
    simpleName === "ClassMethods" || hosts.some(({ host }) => host.kind === "singleton");
  const mayBeMeant = (owner: Namespace): boolean => {
    if (owner.kind !== "singleton") return owner.kind === "module" && isExtended(owner);
    const subject = subjectOf(owner);
    return subject.kind === "module" ? isInModel(subject) : isModel(subject);
  };
  return graph
    .everNamed(name)
    .filter(({ site }) => site?.file.role === "project" && !isInRails(site))
    .some(({ owner }) => mayBeMeant(owner));
}

/** The same call with its receivers, if it is made on a record whose model lacks the method. */
export function failingOnRecord(program: Program, use: CallUse): CallUse | undefined {
  const value = modelReceiving(program, use);
  if (value?.kind !== "record" || findEntry(value.model, use.name)) return undefined;
  return { ...use, receivers: selvesIn([value.model], false) };
}

/** The calls in a file that ask a record for a class method, such as `@card.recent`. */
export function failingCallsOnRecords(program: Program, file: SourceFile): CallUse[] {
  if (!program.memo(hasModels, undefined)) return [];
  const names = program.namesIn(file, rolesOf(Role.blindCall), (name) => program.memo(isDefinedForClasses, name));
  return program
    .usesAt([...names.values()].flat())
    .flatMap(({ calls }) => calls)
    .flatMap((use) => (names.has(use.name) && failingOnRecord(program, use)) || []);
}
