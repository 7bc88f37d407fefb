import type { Program } from "../../semantics/program";
import type { Block } from "../prose";
import type { Subject } from "../subject";
import { describeAdditions, describeMacroGains } from "./additions";
import { describeClassVariable } from "./class-variable";
import { describeCall, describeDefinition, describeSuper } from "./method";
import { describeNamespace, namespaceHeading } from "./namespace";
import { describeObject } from "./object";

/** The hover for a subject. Empty if there is nothing true to say. */
export function describeSubject(subject: Subject, program: Program): Block[] {
  const { graph } = program;
  switch (subject.kind) {
    case "namespace": {
      const { namespace, mixings } = subject;
      const additions = namespace.origin === "unresolved" ? [] : describeAdditions(mixings).slice(1);
      return [namespaceHeading(namespace), ...additions, ...describeNamespace(namespace, graph)];
    }
    case "mixing":
      return [...new Set(subject.mixings.map(({ mixin }) => mixin))]
        .slice(0, 4)
        .flatMap((each) => describeAdditions(subject.mixings.filter(({ mixin }) => mixin === each)));
    case "call":
      return [
        ...describeCall(subject.name, subject.receivers),
        ...(subject.onClass ? describeMacroGains(subject.onClass, subject.node) : []),
      ];
    case "definition":
      return describeDefinition(subject.methods, graph);
    case "super":
      return describeSuper(subject.methods);
    case "class-variable":
      return describeClassVariable(subject.name, subject.base, program);
    case "object":
      return describeObject(subject.name, subject.selves, graph);
  }
}
