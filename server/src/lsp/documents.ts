import type {
  DidChangeTextDocumentParams,
  Location as ProtocolLocation,
  Range,
  TextDocumentItem,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Location } from "../evidence/finding";
import { pathOf, uriOfPath } from "./uris";

export function rangeOf({ file, start, end }: Location): Range {
  return { start: file.lines.position(start), end: file.lines.position(end) };
}

/** The documents that the client has open, by path. */
export class Documents {
  private readonly byPath = new Map<string, TextDocument>();

  get(path: string): TextDocument | undefined {
    return this.byPath.get(path);
  }

  paths(): string[] {
    return [...this.byPath.keys()];
  }

  /** An open document keeps the client's own spelling, which some clients compare as text. */
  uriOf(path: string): string {
    return this.byPath.get(path)?.uri ?? uriOfPath(path);
  }

  locate(location: Location): ProtocolLocation {
    return { uri: this.uriOf(location.file.path), range: rangeOf(location) };
  }

  open({ uri, languageId, version, text }: TextDocumentItem): string {
    const path = pathOf(uri);
    this.byPath.set(path, TextDocument.create(uri, languageId, version, text));
    return path;
  }

  /** Returns the document's path, or undefined if it was never opened. */
  change({ textDocument: { uri, version }, contentChanges }: DidChangeTextDocumentParams): string | undefined {
    const path = pathOf(uri);
    const document = this.byPath.get(path);
    if (document) TextDocument.update(document, contentChanges, version);
    return document && path;
  }

  close(uri: string): string | undefined {
    const path = pathOf(uri);
    return this.byPath.delete(path) ? path : undefined;
  }
}
