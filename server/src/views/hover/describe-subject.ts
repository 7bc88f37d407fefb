import type { Mixing, Namespace } from "../../graph/namespace";
import type { Program } from "../../semantics/program";
import { hostsOf } from "../mixings";
import type { Block } from "../prose";
import type { Subject } from "../subject";
import { describeAdditions, describeMacroGains, describeMixingCall } from "./additions";
import { describeCallback, describeUseAsCallback } from "./callback";
import { describeClassVariable } from "./class-variable";
import { describeCall, describeDefinition, describeSuper } from "./method";
import { describeNamespace, namespaceHeading } from "./namespace";
import { describeObject, describeSetters } from "./object";
/** On its name in an `include`, a module says what it adds there. Elsewhere, what it adds to its first host. */
function describeMention(program: Program, namespace: Namespace, mixings: readonly Mixing[]): Block[] {
  const mixing = mixings[0] ?? hostsOf(namespace)[0];
  return [namespaceHeading(namespace), ...describeAdditions(program, mixing), ...describeNamespace(namespace, program)];
}

/** The hover for a subject. Empty if there is nothing true to say. */
export function describeSubject(subject: Subject, program: Program): Block[] {
  const { graph } = program;
  switch (subject.kind) {
    case "namespace":
      return describeMention(program, subject.namespace, subject.mixings);
    case "mixing":
      return describeMixingCall(program, subject.mixings);
    case "call":
      return [
        ...describeCall(subject.name, subject.receivers),
        ...(subject.onClass ? describeMacroGains(program, subject.onClass, subject.node) : []),
      ];
    case "callback": {
      const hosts = [...new Set(subject.calls.map(({ host }) => host))];
      const heading = describeCall(subject.name, hosts).slice(0, 1);
      return [...heading, ...describeCallback(program, subject.calls, subject.name)];
    }
    case "definition":
      return [...describeDefinition(subject.methods, graph), ...describeUseAsCallback(program, subject.methods[0])];
    case "super":
      return describeSuper(subject.methods);
    case "class-variable":
      return describeClassVariable(subject.name, subject.base, program);
    case "object":
      return [
        ...describeObject(subject.name, subject.selves, graph),
        ...describeSetters(program, subject.name, subject.selves),
      ];
  }
}
