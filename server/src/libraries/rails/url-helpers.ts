import type { Gap } from "../../graph/gap";
import { Table } from "../../graph/journal/table";
import type { Namespace } from "../../graph/namespace";
import type { Builtins } from "../../loader/builtins/builtin";
import type { Loader } from "../../loader/loader";
import type { Site } from "../../syntax/source-file";
import { isInRails } from "./source";

const URL_METHOD = /_(path|url)$|^(url_for|route_for|url_options|default_url_options[=?]?|main_app|_routes)$/;

/** The routes make a `card_path` and a `card_url` for each of their names, when the first request comes. */
export function routesGap(site: Site | undefined): Gap {
  return { reason: "computed-method", site, subject: "url_helpers", mayDefine: (name) => URL_METHOD.test(name) };
}

const madeModule = (): Table<"module", Namespace> => new Table();

function urlHelpers(loader: Loader, site: Site): Namespace {
  const made = loader.state(madeModule);
  const earlier = made.get("module");
  if (earlier) return earlier;
  const module = loader.graph.createNamespace("module", "implied");
  made.set("module", module);
  module.name = "Rails.application.routes.url_helpers";
  for (const side of [module, module.singleton]) side.addGap(routesGap(site));
  return module;
}

export const URL_HELPERS: Builtins = {
  url_helpers: (loader, { site }) => {
    const receiver = site.node.kind === "call" ? site.node.receiver : undefined;
    if (receiver?.kind !== "call" || receiver.name !== "routes" || isInRails(site)) return undefined;
    return urlHelpers(loader, site);
  },
};
