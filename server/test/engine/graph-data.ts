const place = (site) => site && `${site.file.path}:${site.node.start}-${site.node.end}`;
const caused = (cause) => cause && `${cause.kind} ${cause.name} ${place(cause.site)} (${caused(cause.outer)})`;
const happened = ({ site, certain, time, cause }) => `${place(site)} ${certain} ${time} ${caused(cause)}`;
const mixed = (mixing) => mixing && `${mixing.host.label} ${mixing.verb} ${mixing.mixin.label} ${happened(mixing)}`;
const route = (link) => link && `${link.namespace.label} ${link.part} ${mixed(link.mixing)} (${route(link.copyOf)})`;

function defined(method) {
  if (!method) return "";
  const { owner, name, visibility, body, replaced } = method;
  const earlier = `(${defined(replaced)}) (${defined(body.original)})`;
  return `${shown(owner)}#${name} ${visibility} ${body.kind} ${happened(method)} ${earlier}`;
}

/** A namespace that an edit has dropped must be out of reach. */
function shown(value, depth = 0) {
  if (!value || depth > 3) return "";
  const inner = (values) => [...values].map((each) => shown(each, depth + 1)).join();
  switch (value.type) {
    case "namespace":
      return value.isDiscarded ? `discarded ${value.label}` : value.label;
    case "instance":
      return `#<${shown(value.instanceOf)} ${value.tracked} ${inner(value.ivars.values())}>`;
    case "array":
      return `[${inner(value.items)} ${value.open}]`;
    case "hash":
      return `{${inner([...value.entries.values()].flat())} ${value.open}}`;
    case "closure":
      return `${place(value.site)} ${shown(value.frame.self, depth + 1)}`;
    default:
      return `${value.type} ${value.text ?? value.value ?? value.likely}`;
  }
}

function describe(namespace) {
  const { label, kind, origin, superclass, links, segment, copies, mixins, hosts, methods, constants } = namespace;
  return [
    `${label} ${kind} ${origin} < ${shown(superclass)}`,
    ...namespace.declarations.map(place),
    ...namespace.subclasses.filter((each) => each.kind !== "singleton").map((each) => shown(each)),
    ...links.map(route),
    ...segment.map((each) => shown(each)),
    ...copies.map(({ host }) => shown(host)),
    ...[...mixins, ...hosts].map(mixed),
    ...[...methods.values()].filter(({ site }) => site).map(defined),
    ...[...constants].map(([name, { value, time }]) => `${name} ${shown(value)} ${time}`),
    ...[...namespace.ivars, ...namespace.classVariables].map(([name, value]) => `${name} ${shown(value)}`),
    ...namespace.gaps.map(({ reason, subject, site }) => `${reason} ${subject} ${place(site)}`),
  ].join("\n");
}

function event(record) {
  const { kind, name, receiver, holder, host, subject, self, value, object, args = [] } = record;
  const values = [receiver, holder, host, subject, self, value, object, ...args];
  return `${kind} ${name} ${happened(record)} ${values.map((each) => shown(each))}`;
}

/** Each list in its own order. The order of their keys has no meaning. */
function grouped(lists, describeItem) {
  return [...lists.entries()].map(([key, items]) => items.map((item) => describeItem(item, key)).join()).sort();
}

/** One of Ruby's own namespaces that has nothing of the program in it. They are most of a small graph. */
function isUntouched(namespace) {
  const { origin, declarations, gaps, subclasses, copies, segment, methods, constants } = namespace;
  const isCore = (value) => value.type === "unknown" || value.origin === "core";
  if (origin !== "core" || declarations.length + gaps.length + namespace.ivars.size > 0) return false;
  const relatives = [...subclasses.filter(({ kind }) => kind !== "singleton"), ...segment];
  if (namespace.classVariables.size > 0 || !relatives.every(isCore)) return false;
  for (const { site } of methods.values()) if (site) return false;
  for (const { site, value } of constants.values()) if (site || !isCore(value)) return false;
  return copies.every(({ link }) => link.madeBy.time === 0) && namespace.mixins.every(({ time }) => time === 0);
}

/** A whole graph as plain data, in every order that it keeps. */
export function graphData(graph) {
  const { trace } = graph;
  const methods = [...trace.definitions.values()].flat();
  const names = [...new Set(methods.map(({ name }) => name))].sort();
  return {
    namespaces: graph.namespaces
      .flatMap((namespace) => [namespace, namespace.singleton])
      .filter((each) => !isUntouched(each))
      .map(describe),
    definitions: grouped(trace.definitions, defined),
    namesakes: names.map((name) => graph.everNamed(name).map(defined).join()),
    eventsByKey: [trace.misses, trace.macroCalls, trace.macroCallsAt].map((lists) => grouped(lists, event)),
    events: [trace.accessLists(), trace.inspections.all, trace.mutations.all, trace.refusals.all].flat(2).map(event),
    mixings: [...grouped(trace.mixings, mixed), ...trace.prependings.all.map(mixed)],
    names: [...trace.nestedConstantNames, ...[...trace.withModuleFunctions].map((each) => shown(each))].sort(),
    aliases: trace.causedAliases.all.map(defined),
    views: grouped(trace.viewClasses, (view) => shown(view)),
    contexts: grouped(trace.contexts, ({ self }) => shown(self)),
    concerns: [...trace.concerns].map(([module, { dependencies, blocks }]) =>
      [module, ...dependencies.map(({ mixin }) => mixin), ...[...blocks.values()].map(({ block }) => block)]
        .map((each) => shown(each))
        .join(),
    ),
    strays: [...trace.strayMixins.all.map(({ site }) => place(site)), ...grouped(trace.strayMethods, place)],
    files: graph.extraFiles.map(({ path }) => path),
    requires: grouped(graph.requires, ({ path }, requirer) => `${requirer.path} ${path}`),
    marks: [trace.followed, trace.entered, trace.skipped].map((nodes) =>
      [...nodes]
        .map(({ start, end }) => `${start}-${end}`)
        .sort()
        .join(),
    ),
    escaped: [...trace.escaped].map((each) => shown(each)).sort(),
  };
}
