const place = (site) => site && `${site.file.path}:${site.node.start}-${site.node.end}`;
const mixed = (mixing) =>
  mixing && `${mixing.host.label} ${mixing.verb} ${mixing.mixin.label} ${place(mixing.site)} ${mixing.certain}`;
const defined = (method) =>
  method &&
  `${method.owner.label}#${method.name} ${method.visibility} ${method.body.kind} ${place(method.site)} ${method.certain} (${defined(method.replaced)})`;
const route = (link) => link && `${link.namespace.label} ${link.part} ${mixed(link.mixing)} (${route(link.copyOf)})`;

function describe({ label, origin, superclass, links, segment, copies, mixins, hosts, methods, constants, gaps }) {
  return [
    `${label} ${origin} < ${superclass?.label}`,
    ...links.map(route),
    ...segment.map((each) => each.label),
    ...copies.map(({ host }) => host.label),
    ...[...mixins, ...hosts].map(mixed),
    ...[...methods.values()].filter(({ site }) => site).map(defined),
    ...constants.keys(),
    ...gaps.map(({ reason, subject, site }) => `${reason} ${subject} ${place(site)}`),
  ].join("\n");
}

/** A whole graph as plain data, in every order that it keeps. Times count only as an order. */
export function graphData(graph) {
  const { definitions, misses, accesses, followed, entered, skipped, escaped } = graph.trace;
  const namespaces = graph.namespaces.flatMap((namespace) => [namespace, namespace.singleton]);
  const methods = [...new Set([...definitions.values()].flat())];
  const events = [
    ...methods,
    ...namespaces.flatMap(({ mixins }) => mixins),
    ...[...misses.values(), ...accesses.values()].flat(),
  ];
  return {
    namespaces: namespaces.map(describe),
    events: events
      .filter(({ time }) => time > 0)
      .sort((a, b) => a.time - b.time)
      .map(({ name, site }) => `${name} ${place(site)}`),
    namesakes: [...new Set(methods.map(({ name }) => name))]
      .sort()
      .map((name) => graph.everNamed(name).map(defined).join()),
    marks: [followed.counts, entered.counts, skipped].map((nodes) =>
      [...nodes.keys()]
        .map(({ start, end }) => `${start}-${end}`)
        .sort()
        .join(),
    ),
    definitions: [...definitions.values()].map((each) => each.map(defined).join()).sort(),
    escaped: [...escaped].map(({ label }) => label),
  };
}
