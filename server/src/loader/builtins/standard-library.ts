import type { LibraryModel } from "../library-model";
import { tableOf } from "./builtin";
import { FORWARDABLE, SINGLE_FORWARDABLE } from "./forwardable";

/** The mixins of the standard library that make methods. */
export function standardLibraryModel(): LibraryModel {
  return {
    methods: {
      source: /\/forwardable\.rb$/,
      byOwner: new Map([
        ["Forwardable", tableOf(FORWARDABLE)],
        ["SingleForwardable", tableOf(SINGLE_FORWARDABLE)],
      ]),
    },
    modules: new Map([
      ["Forwardable", {}],
      ["SingleForwardable", {}],
      ["Singleton", { nested: "SingletonClassMethods" }],
      ["Singleton::SingletonClassMethods", {}],
    ]),
  };
}
