/** Methods that ActiveSupport gives to strings, to turn one form of a name into another. */
export const STRING_INFLECTIONS: ReadonlySet<string> = new Set(
  "underscore pluralize singularize demodulize humanize titleize camelize classify tableize parameterize constantize".split(
    " ",
  ),
);
