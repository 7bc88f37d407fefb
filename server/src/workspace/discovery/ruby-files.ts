import { readStart } from "../disk";
import { decodeText } from "../encoding";
import { baseName } from "../paths";

const RUBY_NAME = /\.(?:rb|rake|ru|gemspec)$|^rakefile$/i;
const SCRIPT_NAME = /^[^.]+$|\.f?cgi$/;
const RUBY_SHEBANG = /^#!.*[\s/](?:j|truffle)?ruby[\d.]*(?:\s|$)|^#!ruby/;
const SHEBANG_BYTES = 256;

export function hasRubyName(name: string): boolean {
  // macOS writes `._x.rb` beside `x.rb` on other file systems, and Emacs locks it with `.#x.rb`.
  return RUBY_NAME.test(name) && !name.startsWith("._") && !name.startsWith(".#");
}

/** Whether a file of this name could be Ruby. */
export function mayBeRuby(name: string): boolean {
  return hasRubyName(name) || SCRIPT_NAME.test(name);
}

export function isRubyFile(path: string): boolean {
  const name = baseName(path);
  if (hasRubyName(name)) return true;
  try {
    return SCRIPT_NAME.test(name) && RUBY_SHEBANG.test(decodeText(readStart(path, () => SHEBANG_BYTES)));
  } catch {
    // Nothing says that it is Ruby, so it is not worth a notice.
    return false;
  }
}
