import { deleteSuper, hookWithoutSelf, unwireClassMethods, unwrapIncludedBlock } from "./hooks.mjs";
import {
  attrOutOfSingleton,
  classMethodOntoMixin,
  dropSelfClass,
  dropSelfFromDef,
  mixinMethodOntoMixin,
} from "./sides.mjs";
import { classVariableInMixin, writerToLocal } from "./variables.mjs";
import { extendForInclude, includeForExtend } from "./verbs.mjs";

/**
 * Each kind of slip, as a function from an outline to the mutants that it could make. A mutant has the `line` of the
 * slip, the `edits` that make it, and a `witness`: a line which shows that it breaks something. Without a witness the
 * slip may be harmless, and is not tried. A `label` tells apart several mutants of one line.
 */
export const SLIPS = {
  "include -> extend": extendForInclude,
  "extend -> include": includeForExtend,
  "ClassMethods -> def self.x": classMethodOntoMixin,
  "mixin's def x -> def self.x": mixinMethodOntoMixin,
  "def self.x -> def x": dropSelfFromDef,
  "attr out of class << self": attrOutOfSingleton,
  "ClassMethods or Concern unwired": unwireClassMethods,
  "hook without self.": hookWithoutSelf,
  "included do unwrapped": unwrapIncludedBlock,
  "self.class.x -> x": dropSelfClass,
  "@x -> @@x in a mixin": classVariableInMixin,
  "super deleted": deleteSuper,
  "self.x = v -> x = v": writerToLocal,
};
