import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decodeText, encodeLike } from "../../src/workspace/encoding";

const declared = (comment: string, body: string, encoding: string) =>
  [comment, `${comment}\n${body}`, iconv.encode(`${comment}\n${body}`, encoding)] as const;
const marked = (encoding: string) =>
  [`${encoding} with a mark`, "x = 'é😀'\r\n", iconv.encode("x = 'é😀'\r\n", encoding, { addBOM: true })] as const;

test.each([
  ...["utf8", "utf16le", "utf16be", "utf32le", "utf32be"].map(marked),
  ["utf16le without a mark", "x = 1\n", iconv.encode("x = 1\n", "utf16le")],
  ["utf16be without a mark", "x = 1\n", iconv.encode("x = 1\n", "utf16be")],
  declared("# encoding: iso-8859-1", "Café = 1", "latin1"),
  declared("# -*- coding: Shift_JIS -*-", "x = '表示'", "shiftjis"),
  declared("# coding: Windows-31J", "x = '①'", "cp932"),
  declared("# coding: eucJP-ms", "x = '表示'", "eucjp"),
  declared("#!/usr/bin/env ruby\r\n# vim: set fileencoding=Windows-1251 :", "x = 'да'", "cp1251"),
  declared("# coding: cp1252-dos", "x = '€'", "cp1252"),
  declared("# encoding: IBM437", "x = '╬'", "cp437"),
  declared("# encoding: ascii-8bit", "x = 'é'", "utf8"),
  declared("# encoding: no-such-thing", "x = 'é'", "utf8"),
  declared("# first\n# encoding: iso-8859-1", "x = 'é'", "utf8"),
])("reads and writes back: %s", (_, text, bytes) => {
  expect(decodeText(bytes)).toBe(text);
  expect(encodeLike(bytes, text)).toEqual(bytes);
  expect(decodeText(encodeLike(bytes, `${text}\n# more`))).toBe(`${text}\n# more`);
});

test("a stray byte is one column wide, leaves its neighbours readable, and is written back", () => {
  const bytes = Buffer.concat([Buffer.from("# caf"), Buffer.of(0xe9), Buffer.from("\nÉté = '💀'")]);
  const text = decodeText(bytes);
  expect([text.indexOf("\n"), text.split("\n")[1]]).toEqual([6, "Été = '💀'"]);
  expect(encodeLike(bytes, `${text}\n`)).toEqual(Buffer.concat([bytes, Buffer.from("\n")]));
});

test("refuses to write what would change a character", () => {
  const header = "# encoding: Shift_JIS\n";
  expect(() => encodeLike(Buffer.from(header), `${header}😀`)).toThrow("cannot be written in shift_jis");
  const broken = Buffer.concat([Buffer.from(header), Buffer.of(0x81, 0x20)]);
  expect(() => encodeLike(broken, decodeText(broken))).toThrow("would not survive");
});
