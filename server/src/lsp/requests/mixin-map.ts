import { mixinMap as mapOf } from "../../views/map/mixin-map";
import { toSvg } from "../../views/map/svg";
import { locationOf } from "../../views/places";
import { namespaceAround } from "../../views/subject";
import { askedNamespace } from "../asked-namespace";
import type { MixinMapResult, NamespaceParams } from "../protocol";
import type { Handler } from "../session";

export const mixinMap: Handler<NamespaceParams, MixinMapResult | null> = async (session, params, token) => {
  const asked = await askedNamespace(session, params, token, namespaceAround);
  if (!asked) return null;
  const map = mapOf(asked.namespace);
  const { svg, targets } = toSvg(map);
  return {
    namespace: asked.handle,
    svg,
    targets: targets.map((site) => session.documents.locate(locationOf(site))),
    gaps: map.gaps,
  };
};
