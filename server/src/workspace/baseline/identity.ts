import type { Finding, Location } from "../../evidence/finding";
import type { FindingIdentity } from "./baseline-file";

// What these functions return is stored in baselines. A change to it makes recorded findings look new.

const LONGEST_CODE = 80;

/** One spelling for text that a formatter, another line ending or another system's file names would change. */
export function storedText(text: string): string {
  return text.replace(/\p{Surrogate}/gu, "\ufffd").normalize("NFC");
}

/** The first line of the marked code, with its spaces squeezed. */
export function markedCode(at: Location): string {
  const [firstLine = ""] = at.file
    .slice(at)
    .trim()
    .split(/[\r\n]/, 1);
  return [...storedText(firstLine).replace(/\s+/g, " ")].slice(0, LONGEST_CODE).join("").trimEnd();
}

/** It goes by the text alone, so that it does not depend on which gems are installed. */
function scopeAround({ file, start }: Location): string {
  const names: string[] = [];
  let method = "";
  let inSingletonClass = false;
  for (const node of file.nodesAt(start)) {
    if (node.kind === "class" || node.kind === "module") {
      names.push(file.slice(node.subject));
      inSingletonClass = false;
    }
    if (node.kind === "singleton-class") inSingletonClass = true;
    if (node.kind === "def") method = `${node.target || inSingletonClass ? "." : "#"}${node.name}`;
  }
  return storedText(names.join("::") + method);
}

export function identityOf({ rule, at }: Finding): FindingIdentity {
  return { rule, scope: scopeAround(at), code: markedCode(at) };
}
