import type { ParseError, ParseResult } from "@ruby/prism/src/deserialize.js";
import type { Location } from "@ruby/prism/src/location.js";
import { parsePrism } from "@ruby/prism/src/parsePrism.js";
import { LIMITS } from "../../limits";
import type { Span } from "../nodes";

/** Prism's tree of a text. */
export interface PrismTree extends Pick<ParseResult, "value" | "comments"> {
  /** Where the text is no Ruby. */
  readonly errors: readonly Span[];
  /** Prism counts bytes of UTF-8, and we count UTF-16 code units. */
  spanOf(location: Location): Span;
}

/** Errors that leave the tree whole: they concern a literal's bytes, which we have decoded, or one version's rules. */
const HARMLESS_ERROR =
  /^(?:regexp_(?!term)|mixed_encoding|invalid_(?:multibyte_escape|symbol|yield|retry|block_exit)|unexpected_index)/;

/** WASI's "bad file descriptor". Prism's C library asks the system for things that parsing does not need. */
const NO_SUCH_FILE = 8;

function breaksTree({ type, level }: ParseError): boolean {
  return level === "syntax" && !HARMLESS_ERROR.test(type);
}

/** For each offset in the UTF-8 bytes of a text, the offset in the text. */
function textOffsets(bytes: Uint8Array): Uint32Array {
  const offsets = new Uint32Array(bytes.length + 1);
  let offset = 0;
  bytes.forEach((byte, index) => {
    const continuesCharacter = (byte & 0xc0) === 0x80;
    if (!continuesCharacter) offset += byte >= 0xf0 ? 2 : 1;
    offsets[index + 1] = offset;
  });
  return offsets;
}

/**
 * Ruby's own parser, for the valid Ruby that the tree-sitter grammar rejects. It is the second parser because it cannot
 * reuse the tree of an earlier text, as each keystroke in an editor needs.
 */
export class PrismParser {
  private exports: WebAssembly.Exports | undefined;

  constructor(private readonly module: WebAssembly.Module) {}

  /** Undefined for a text that is too long or nests too deeply for it. */
  parse(text: string): PrismTree | undefined {
    if (text.length > LIMITS.prismCharacters) return undefined;
    const bytes = new TextEncoder().encode(text);
    const result = this.run(bytes);
    if (!result) return undefined;
    const offsets = bytes.length === text.length ? undefined : textOffsets(bytes);
    const offsetOf = (byte: number): number => offsets?.[byte] ?? Math.min(byte, text.length);
    const spanOf = (location: Location): Span => ({
      start: offsetOf(location.startOffset),
      end: offsetOf(location.endOffset()),
    });
    const errors = result.errors.filter(breaksTree).map(({ location }) => spanOf(location));
    return { value: result.value, comments: result.comments, errors, spanOf };
  }

  private run(bytes: Uint8Array): ParseResult | undefined {
    try {
      // The text has been decoded, so a `coding:` comment in it no longer holds.
      return parsePrism((this.exports ??= this.start()), bytes, { encoding: false, partial_script: true });
    } catch {
      // Its stack has overflowed, and its memory is not to be trusted.
      this.exports = undefined;
      return undefined;
    }
  }

  private start(): WebAssembly.Exports {
    const system = Object.fromEntries(
      WebAssembly.Module.imports(this.module).map(({ name }) => [
        name,
        () => (name === "random_get" ? 0 : NO_SUCH_FILE),
      ]),
    );
    const { exports } = new WebAssembly.Instance(this.module, { wasi_snapshot_preview1: system });
    (exports._initialize as () => void)();
    return exports;
  }
}
