import type { Gap } from "../../graph/gap";
import type { Namespace } from "../../graph/namespace";
import type { Builtins } from "../../loader/builtins/builtin";
import { overstep } from "../../loader/effects";
import type { Loader } from "../../loader/loader";
import type { Site } from "../../syntax/source-file";
import { isInRails } from "./source";

const URL_METHOD = /_(path|url)$|^(url_for|route_for|url_options|default_url_options[=?]?|main_app|_routes)$/;

/** The routes make a `card_path` and a `card_url` for each of their names, when the first request comes. */
export function routesGap(site: Site | undefined): Gap {
  return { reason: "computed-method", site, subject: "url_helpers", mayDefine: (name) => URL_METHOD.test(name) };
}

const madeModule = (): { module?: Namespace } => ({});

function urlHelpers(loader: Loader, site: Site): Namespace {
  const made = loader.state(madeModule);
  if (made.module) return made.module;
  const module = (made.module = loader.graph.createNamespace("module", "implied"));
  module.name = "Rails.application.routes.url_helpers";
  for (const side of [module, module.singleton]) side.gaps.push(routesGap(site));
  return module;
}

export const URL_HELPERS: Builtins = {
  url_helpers: (loader, { site }) => {
    const receiver = site.node.kind === "call" ? site.node.receiver : undefined;
    if (receiver?.kind !== "call" || receiver.name !== "routes" || isInRails(site)) return undefined;
    overstep(loader);
    return urlHelpers(loader, site);
  },
};
