import { mixinMap as mapOf } from "../../views/map/mixin-map";
import { toSvg } from "../../views/map/svg";
import { locationOf } from "../../views/places";
import { namespaceAround } from "../../views/subject";
import { handleOf, resolveHandle } from "../handles";
import type { MixinMapParams, MixinMapResult } from "../protocol";
import { cursorIn, type Handler } from "../session";

export const mixinMap: Handler<MixinMapParams, MixinMapResult | null> = async ({ project, documents }, params, token) => {
  const workspace = await project.whenSettled(token);
  const cursor = "position" in params ? cursorIn(workspace, params) : undefined;
  const namespace = "namespace" in params ? resolveHandle(workspace.engine.program.graph, params.namespace) : cursor && namespaceAround(cursor);
  if (!namespace) return null;
  const map = mapOf(namespace);
  const { svg, targets } = toSvg(map);
  return { namespace: handleOf(namespace), svg, targets: targets.map((site) => documents.locate(locationOf(site))), gaps: map.gaps };
};
