/** `ActiveRecord::Base` to `active_record/base`. */
export function underscore(name: string): string {
  return name
    .replaceAll("::", "/")
    .replace(/([A-Z\d]+)([A-Z][a-z])/g, "$1_$2")
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replaceAll("-", "_")
    .toLowerCase();
}

/** `active_record/base` to `ActiveRecord::Base`. */
export function camelize(path: string): string {
  return path.replace(
    /(^|_|\/)([a-z\d])/g,
    (_, separator: string, letter: string) => (separator === "/" ? "::" : "") + letter.toUpperCase(),
  );
}

/** What a constant and its file name have in common, whatever acronyms the project uses: `HTTPClient`, `http_client`. */
export function spelling(name: string): string {
  return name.replace(/[_-]/g, "").toLowerCase();
}
