const NON_ASCII = /[\u0080-\uffff]/;
const NON_ASCII_CAPITAL = /(?<![\p{L}\p{N}_@$?])(?![A-Z])[\p{Lu}\p{Lt}]/gu;
/** The start of an array of plain numbers: at least 200 characters of them, up to the last comma. */
const NUMBER_TABLE = /\[[-\d\s,nil]{200,},/g;
/** Stands for any number of elements that we do not know. */
const ELEMENTS = "*0..0,";

/** Generated parsers hold hundreds of thousands of numbers, which would take seconds and 150 MB to parse, and tell us nothing. */
function withoutNumberTables(code: string): string {
  return code.replace(NUMBER_TABLE, (match) => {
    const table = match.slice(1);
    const at = table.search(/[^\r\n]{6}/);
    if (at < 0 || /[\dl]\s+[\dn]|,\s*,/.test(table)) return match;
    const blank = table.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
    return `[${blank.slice(0, at)}${ELEMENTS}${blank.slice(at + ELEMENTS.length)}`;
  });
}

/** What the grammar should see of any file: the code before `__END__`, less its tables, with constants such as `Été` in ASCII. */
export function codeOf(source: string): string {
  const data = source.includes("__END__") ? /^__END__\r?$/m.exec(source) : null;
  const code = withoutNumberTables(data ? source.slice(0, data.index) : source);
  return NON_ASCII.test(code) ? code.replace(NON_ASCII_CAPITAL, (capital) => "X".repeat(capital.length)) : code;
}
