import type { Span } from "../../../syntax/nodes";
import type { SourceFile } from "../../../syntax/source-file";
import { type Column, type Tables, withoutSchema } from "./tables";

const CREATE_TABLE = /^CREATE (?:UNLOGGED )?TABLE (?:IF NOT EXISTS )?([\w."`]+) ?\(/gim;
/** A quoted stretch or a comment, in which a comma or a bracket means nothing; or else one of those. */
const TOKEN = /'[^']*'|"[^"]*"|`[^`]*`|--.*|[(),]/g;
const FIRST_NAME = /^(?:\s|--.*\n)*["`]?(\w+)/;
/** Dumps write keywords in capitals, and quote a column that is spelt like one. */
const CONSTRAINT = /^\s*(CONSTRAINT|PRIMARY|FOREIGN|UNIQUE|KEY|INDEX|FULLTEXT|SPATIAL|CHECK|EXCLUDE|LIKE)\b/;

/** The parts between the commas of a bracket that opens just before an offset. */
function partsFrom(text: string, offset: number): Span[] {
  const parts: Span[] = [];
  const tokens = new RegExp(TOKEN);
  let start = (tokens.lastIndex = offset);
  let depth = 0;
  for (let token = tokens.exec(text); token && depth >= 0; token = tokens.exec(text)) {
    if (token[0] === "(") depth++;
    if (token[0] === ")") depth--;
    if (depth < 0 || (depth === 0 && token[0] === ",")) {
      parts.push({ start, end: token.index });
      start = tokens.lastIndex;
    }
  }
  return parts;
}

function columnAt(file: SourceFile, part: Span): Column[] {
  const text = file.slice(part);
  const [upToName, name] = FIRST_NAME.exec(text) ?? [];
  if (upToName === undefined || name === undefined || CONSTRAINT.test(text)) return [];
  const end = part.start + upToName.length;
  return [{ name, site: { file, node: { kind: "string", text: name, start: end - name.length, end } } }];
}

/** The tables of a db/structure.sql, as PostgreSQL, MySQL and SQLite dump them. */
export function tablesInStructure(file: SourceFile): Tables {
  const tables: Tables = new Map();
  for (const { 0: head, 1: name = "", index } of file.text.matchAll(CREATE_TABLE)) {
    const columns = partsFrom(file.text, index + head.length).flatMap((part) => columnAt(file, part));
    tables.set(withoutSchema(name.replace(/["`]/g, "")), columns);
  }
  return tables;
}
