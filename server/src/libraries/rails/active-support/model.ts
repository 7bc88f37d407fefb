import { forNamespaces, tableOf } from "../../../loader/builtins/builtin";
import type { LibraryModel } from "../../../loader/library-model";
import { CLASS_ATTRIBUTES, MODULE_ATTRIBUTES } from "./attributes";
import { CONCERN, CONCERNING, TOP_LEVEL_CONCERN } from "./concern";
import { DELEGATION } from "./delegation";
import { INFLECTOR } from "./inflector";
import { LOAD_HOOKS } from "./load-hooks";

const LOAD_HOOK_METHODS = tableOf(LOAD_HOOKS);

/** The test helper that Rails generates opens `module ActiveSupport`. Without its source, that is all there is of it. */
const interceptLoadHooks: LibraryModel["intercept"] = (loader, call, method) => {
  const { receiver, name } = call;
  const builtin = method ? undefined : LOAD_HOOK_METHODS.get(name);
  if (!builtin || receiver.type !== "namespace" || receiver.name !== "ActiveSupport") return undefined;
  return builtin(loader, call);
};

/** ActiveSupport's macros, which any project may use, with Rails or without. */
export const ACTIVE_SUPPORT: LibraryModel = {
  intercept: interceptLoadHooks,
  methods: {
    source: /\/active_support\//,
    byOwner: new Map([
      ["#<Class:#<Object>>", tableOf(TOP_LEVEL_CONCERN)],
      ["Module", tableOf(MODULE_ATTRIBUTES, DELEGATION, CONCERNING)],
      ["Module::Concerning", forNamespaces(tableOf(CONCERNING))],
      ["Class", tableOf(CLASS_ATTRIBUTES)],
      ["ActiveSupport::Concern", forNamespaces(tableOf(CONCERN))],
      ["ActiveSupport::LazyLoadHooks", tableOf(LOAD_HOOKS)],
      ["ActiveSupport::Inflector", tableOf(INFLECTOR)],
    ]),
  },
  modules: new Map([
    ["ActiveSupport", { extends: "LazyLoadHooks" }],
    ["ActiveSupport::Concern", {}],
    ["ActiveSupport::LazyLoadHooks", {}],
  ]),
};
