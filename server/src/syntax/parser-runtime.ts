import { Language, Parser } from "web-tree-sitter";

/** The WebAssembly modules, compiled by the caller: they can then be shared between threads. */
export interface ParserModules {
  readonly runtime: WebAssembly.Module;
  readonly grammar: WebAssembly.Module;
  readonly prism: WebAssembly.Module;
}

export interface ParserRuntime {
  readonly language: Language;
  /** Where the parser keeps its trees. */
  readonly memory: WebAssembly.Memory;
}

let started: Promise<ParserRuntime> | undefined;

async function start({ runtime, grammar }: ParserModules): Promise<ParserRuntime> {
  let memory: unknown;
  await Parser.init({
    instantiateWasm(
      imports: WebAssembly.Imports,
      done: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ) {
      memory = imports.env?.memory;
      done(new WebAssembly.Instance(runtime, imports), runtime);
      return {};
    },
  } as Parameters<typeof Parser.init>[0]);
  if (!(memory instanceof WebAssembly.Memory)) throw new Error("the parser did not import its memory");
  return { language: Language.loadSync(grammar), memory };
}

/** Starts the parser, once in a thread. */
export function startParser(modules: ParserModules): Promise<ParserRuntime> {
  return (started ??= start(modules));
}
