import { hasAncestor } from "../graph/ancestors";
import { adopt } from "../graph/chains";
import { Defaults, type Frame, newLocals } from "../graph/context";
import { type Namespace, singletonOf } from "../graph/namespace";
import { ask, HOSTS } from "../graph/questions";
import { symbol, UNKNOWN, type Value } from "../graph/value";
import type { DefNode, NamespaceNode } from "../syntax/nodes";
import type { Site } from "../syntax/source-file";
import { evaluateBody } from "./bodies";
import { derive } from "./call";
import { evaluateQualifier } from "./constants";
import { dispatch } from "./dispatch";
import { evaluate } from "./evaluate";
import { isNamedAfter } from "./file-names";
import type { Loader } from "./loader";
import { defineMethod, defineWithDefaults } from "./methods";
import { christen, setConstant } from "./naming";
import { demandFromLibrary, loadOriginal } from "./on-demand";

/** The class that a value stands for after `<` or in `Class.new`. One that we cannot identify gets a stand-in with a gap. */
export function asSuperclass(loader: Loader, value: Value, site: Site): Namespace {
  const { graph } = loader;
  if (value.type === "namespace" && value.kind === "class") return value;
  if (value.type === "namespace" && value.origin === "unresolved") ask(value, HOSTS);
  const unresolved = value.type === "namespace" && value.origin === "unresolved" && value.hosts.length === 0;
  if (value.type === "namespace" && value.kind === "module" && value.origin !== "unresolved") {
    graph.trace.refusals.add(loader.occurrence(site, { kind: "module-as-superclass", subject: value }));
  }
  const superclass = unresolved ? value : graph.createNamespace("class", "unresolved");
  if (!unresolved) superclass.addGap({ reason: "computed-ancestor", site, subject: "<" });
  // The chain stays incomplete, but by a convention that nearly everyone keeps it is known to pass through StandardError.
  adopt(superclass, superclass.name?.endsWith("Error") ? graph.core("StandardError") : graph.object);
  superclass.become("kind", "class");
  superclass.become("metaclass", graph.core("Class"));
  return superclass;
}

export function fireInherited(loader: Loader, subclass: Namespace, site: Site, frame: Frame): void {
  if (subclass.superclass)
    dispatch(loader, derive({ site, frame }, subclass.superclass, "inherited", [subclass]), "hook");
}

/** The class or module that a declaration reopens, if there is one. */
function existingFor(loader: Loader, parent: Namespace, name: string, site: Site<NamespaceNode>): Value | undefined {
  const { graph } = loader;
  if (!parent.constant(name)) loadOriginal(loader, parent, name, site);
  const mayPatchLibrary =
    site.file.role === "project" &&
    !site.node.superclass &&
    !graph.scripts.has(site.file) &&
    !isNamedAfter(site.file, name) &&
    (parent === graph.object
      ? /\/(lib|config)\//.test(site.file.path)
      : parent.declarations[0]?.file.role === "library");
  if (!parent.constant(name) && mayPatchLibrary) demandFromLibrary(loader, parent, name, site.file);
  const constant = parent.constant(name);
  const script = graph.scriptOf(site.file);
  if (constant?.byScript && script) return constant.byScript.get(script);
  return constant?.site && !graph.loadTogether(constant.site.file, site.file) ? undefined : constant?.value;
}

function create(loader: Loader, site: Site<NamespaceNode>, superclass: Namespace | undefined): Namespace {
  const namespace = loader.graph.createNamespace(site.node.kind === "class" ? "class" : "module", "source");
  if (namespace.kind === "class") namespace.inheritFrom(superclass ?? loader.graph.object);
  if (namespace.kind === "class" && !superclass) loader.implicitSuperclass.set(namespace, true);
  return namespace;
}

function contradicts(
  loader: Loader,
  existing: Namespace,
  site: Site<NamespaceNode>,
  superclass: Namespace | undefined,
): boolean {
  if (existing.kind !== site.node.kind) return true;
  if (!superclass || superclass === existing.superclass) return false;
  return loader.implicitSuperclass.has(existing)
    ? hasAncestor(superclass, existing)
    : superclass.name !== undefined && existing.superclass?.name !== undefined;
}

function open(
  loader: Loader,
  parent: Namespace,
  name: string,
  site: Site<NamespaceNode>,
  superclass: Namespace | undefined,
  frame: Frame,
): Namespace {
  const existing = existingFor(loader, parent, name, site);
  if (existing?.type === "namespace" && existing.origin === "unresolved" && site.node.kind === "class")
    asSuperclass(loader, existing, site);
  if (existing?.type === "namespace" && !contradicts(loader, existing, site, superclass)) {
    // We may have met a reopening before the definition.
    if (superclass && loader.implicitSuperclass.delete(existing)) {
      adopt(existing, superclass);
      fireInherited(loader, existing, site, frame);
    }
    if (existing.origin === "implied") existing.become("origin", "source");
    return existing;
  }
  const namespace = create(loader, site, superclass);
  if (existing?.type === "namespace" && existing.declarations[0]?.file.role !== "library") {
    // Ruby would raise, so the two never load together. This one gets its name, but not the constant.
    christen(loader, parent, name, namespace);
    for (const rival of existing.origin === "core" ? [namespace] : [namespace, existing])
      rival.addGap({ reason: "conflict", site, subject: name });
  } else {
    if (existing?.type === "unknown") namespace.addGap({ reason: "reopened", site, subject: name });
    setConstant(loader, parent, name, namespace, site);
  }
  fireInherited(loader, namespace, site, frame);
  return namespace;
}

/** Holds a body whose class or module we cannot identify. */
function unidentified(loader: Loader, site: Site): Namespace {
  const namespace = loader.graph.createNamespace("module", "unresolved");
  namespace.addGap({ reason: "computed-ancestor", site, subject: site.node.kind === "module" ? "module" : "class" });
  return namespace;
}

function subjectOf(loader: Loader, site: Site<NamespaceNode>, frame: Frame): Namespace | undefined {
  const { subject, superclass, kind } = site.node;
  if (kind === "singleton-class") {
    const object = evaluate(loader, subject, frame);
    return object.type === "namespace" || object.type === "instance" ? singletonOf(object) : undefined;
  }
  if (subject.kind !== "constant") return undefined;
  const parent = subject.scope ? evaluateQualifier(loader, subject.scope, frame) : frame.scope.namespace;
  const inherited =
    superclass && asSuperclass(loader, evaluate(loader, superclass, frame), { file: site.file, node: superclass });
  return parent.type === "namespace" ? open(loader, parent, subject.name, site, inherited, frame) : undefined;
}

export function evaluateNamespace(loader: Loader, node: NamespaceNode, frame: Frame): Value {
  const site = { file: frame.file, node };
  const namespace = subjectOf(loader, site, frame);
  const inner: Frame = {
    self: namespace ?? UNKNOWN,
    definee: namespace,
    scope: { namespace: namespace ?? unidentified(loader, site), outer: frame.scope },
    file: frame.file,
    activation: undefined,
    locals: newLocals(undefined),
    defaults: new Defaults("public"),
  };
  namespace?.addDeclaration(site);
  loader.graph.trace.addContext(node, inner);
  return evaluateBody(loader, node, inner);
}

export function evaluateDef(loader: Loader, node: DefNode, frame: Frame): Value {
  const site = { file: frame.file, node };
  const body = { kind: "def", site, scope: frame.scope, definee: frame.definee } as const;
  if (node.target) {
    const object = evaluate(loader, node.target, frame);
    defineMethod(
      loader,
      object.type === "namespace" || object.type === "instance" ? singletonOf(object) : undefined,
      node.name,
      body,
      site,
      "public",
    );
  } else {
    defineWithDefaults(loader, frame.definee, node.name, body, site, frame);
  }
  return symbol(node.name);
}
