const KEYWORDS: ReadonlySet<string> = new Set(
  `alias and begin break case class def defined? do else elsif end ensure false for if in module next nil not or redo
  rescue retry return self super then true undef unless until when while yield`.split(/\s+/),
);

/** A method or a keyword parameter may have such a name, but it cannot be written alone. */
export function isKeyword(name: string): boolean {
  return KEYWORDS.has(name);
}
