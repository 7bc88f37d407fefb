/** ActiveSupport's macros that keep a value in an `@@x` of the class or module that calls them. */
export const CLASS_VARIABLE_MACROS: readonly string[] = ["mattr", "cattr"].flatMap((prefix) =>
  ["reader", "writer", "accessor"].map((role) => `${prefix}_${role}`),
);

/** Its macro for a value that subclasses inherit and may override. */
export const CLASS_ATTRIBUTE_MACRO = "class_attribute";

/** Methods that ActiveSupport gives to strings, to turn one form of a name into another. */
export const STRING_INFLECTIONS: ReadonlySet<string> = new Set(
  "underscore pluralize singularize demodulize humanize titleize camelize classify tableize parameterize constantize".split(
    " ",
  ),
);
