import { isAscii, isUtf8 } from "node:buffer";
import type * as Iconv from "iconv-lite";

interface Encoding {
  /** As iconv-lite knows it. */
  readonly name: string;
  readonly byteOrderMark: Buffer;
}

const NO_MARK = Buffer.alloc(0);
const UTF8: Encoding = { name: "utf8", byteOrderMark: NO_MARK };

/** UTF-32LE comes first because its mark starts with that of UTF-16LE. */
const MARKED: readonly Encoding[] = Object.entries({
  utf32le: "fffe0000",
  utf32be: "0000feff",
  utf8: "efbbbf",
  utf16le: "fffe",
  utf16be: "feff",
}).map(([name, mark]) => ({ name, byteOrderMark: Buffer.from(mark, "hex") }));

/** Ruby reads the comment on the first line, or on the second after a shebang. */
const MAGIC_COMMENT = /^(?:#!.*\r?\n)?[ \t]*#.*?coding[ \t]*[:=][ \t]*"?([\w.-]+)/i;

/** Ruby's names that iconv-lite lacks or reads otherwise. Bytes that have no encoding are kept as in UTF-8. */
const RUBY_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(utf-?8.*|utf-?(16|32).*|cp65001|(us-)?ascii(-8bit)?|binary)$/, "utf8"],
  [/^(euc-?jp-ms|cp51932|euc-jis-2004|euc-jisx0213)$/, "eucjp"],
  [/^(sjis-.*|macjapan(ese)?|cswindows31j|pck)$/, "shiftjis"],
  [/^(cp951|big5-uao)$/, "big5"],
];

/** In bytes read as Latin-1: one well-formed UTF-8 sequence, or else one stray byte. */
const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;
/** A stray byte becomes a lone surrogate, which no real text holds: it is one column wide, and can be written back. */
const STRAY_BASE = 0xdc00;
const STRAY = /([\udc80-\udcff])/u;

function iconv(): typeof Iconv {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Few projects need its tables, and decoding is synchronous.
  return require("iconv-lite") as typeof Iconv;
}

function detect(bytes: Buffer): Encoding {
  const marked = MARKED.find(({ byteOrderMark }) => byteOrderMark.every((byte, index) => bytes[index] === byte));
  if (marked) return marked;
  if (bytes[0] && bytes[1] === 0 && bytes[3] === 0) return { name: "utf16le", byteOrderMark: NO_MARK };
  if (bytes[1] && bytes[0] === 0 && bytes[2] === 0) return { name: "utf16be", byteOrderMark: NO_MARK };
  const declared = MAGIC_COMMENT.exec(bytes.toString("latin1", 0, 1024))?.[1]
    ?.toLowerCase()
    .replace(/-(unix|dos|mac)$/, "");
  if (!declared) return UTF8;
  const name = RUBY_NAMES.find(([pattern]) => pattern.test(declared))?.[1] ?? declared;
  return name !== "utf8" && iconv().encodingExists(name) ? { name, byteOrderMark: NO_MARK } : UTF8;
}

function decode(bytes: Buffer, { name, byteOrderMark }: Encoding): string {
  const body = bytes.subarray(byteOrderMark.length);
  if (name !== "utf8") return iconv().decode(body, name, { stripBOM: false });
  if (isUtf8(body)) return body.toString("utf8");
  return body
    .toString("latin1")
    .replace(UTF8_SEQUENCE, (sequence) =>
      sequence.length > 1
        ? Buffer.from(sequence, "latin1").toString("utf8")
        : String.fromCharCode(STRAY_BASE + sequence.charCodeAt(0)),
    );
}

function encode(text: string, { name, byteOrderMark }: Encoding): Buffer {
  const parts =
    name === "utf8"
      ? text
          .split(STRAY)
          .map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : Buffer.from(part)))
      : [iconv().encode(text, name, { addBOM: false })];
  return Buffer.concat([byteOrderMark, ...parts]);
}

/** The text of a file, by its byte-order mark or magic comment, else as UTF-8. The mark is no part of the text. */
export function decodeText(bytes: Buffer): string {
  return isAscii(bytes) && bytes[0] !== 0 && bytes[1] !== 0 ? bytes.toString("latin1") : decode(bytes, detect(bytes));
}

/** Whether a decoded text holds a byte that was not valid in its encoding. */
export function hasStrayBytes(text: string): boolean {
  return STRAY.test(text);
}

/**
 * New text for a file, in the encoding and with the byte-order mark of its present bytes. It throws rather than
 * change a character; the message completes "<file> was left alone: ...".
 */
export function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = detect(original);
  if (!encode(decode(original, encoding), encoding).equals(original))
    throw new Error(`some of its bytes would not survive being written as ${encoding.name}`);
  const bytes = encode(text, encoding);
  if (decode(bytes, encoding) !== text) throw new Error(`the new text cannot be written in ${encoding.name}`);
  return bytes;
}
