import { mixinMap as mapOf } from "../../views/map/mixin-map";
import { toSvg } from "../../views/map/svg";
import { locationOf } from "../../views/places";
import { namespaceAround } from "../../views/subject";
import { handleOf, resolveHandle } from "../handles";
import type { MixinMapParams, MixinMapResult } from "../protocol";
import { type Handler, settledCursor } from "../session";
import { pathOf } from "../uris";

export const mixinMap: Handler<MixinMapParams, MixinMapResult | null> = async (session, params, token) => {
  const { project, documents } = session;
  const seenFrom = "namespace" in params ? params.namespace.seenFrom : pathOf(params.textDocument.uri);
  const cursor = "position" in params ? await settledCursor(session, params, token) : undefined;
  const namespace =
    "namespace" in params
      ? resolveHandle((await project.whenSettled(seenFrom, token)).engine.program.graph, params.namespace)
      : cursor && namespaceAround(cursor);
  if (!namespace) return null;
  const map = mapOf(namespace);
  const { svg, targets } = toSvg(map);
  return {
    namespace: handleOf(namespace, seenFrom),
    svg,
    targets: targets.map((site) => documents.locate(locationOf(site))),
    gaps: map.gaps,
  };
};
