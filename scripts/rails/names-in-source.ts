// The part of generate-names.mjs that reads a checkout of Rails with the product's own loader.
import { readFileSync } from "node:fs";
import { Engine } from "../../server/src/engine/engine";
import { ancestorsOf } from "../../server/src/graph/ancestors";
import { findMethod } from "../../server/src/graph/method-lookup";
import type { Namespace } from "../../server/src/graph/namespace";
import { Outliner } from "../../server/src/syntax/outliner";
import { SourceFile } from "../../server/src/syntax/source-file";
import { DiskLibrary } from "../../server/src/workspace/library/disk-library";
import type { ParserModules } from "../../server/src/syntax/parser-runtime";

interface Names {
  readonly bases: Record<string, { readonly instance: string[]; readonly class: string[] }>;
  readonly everyModule: string[];
}

function namesOn(lookup: Namespace, beyond?: Namespace): string[] {
  return ancestorsOf(lookup)
    .flatMap((ancestor) => [...ancestor.methods.keys()])
    .filter((name) => findMethod(lookup, name) && !(beyond && findMethod(beyond, name)));
}

export async function namesInSource(
  parser: ParserModules,
  loadPaths: string[],
  classes: string[],
  modules: string[],
): Promise<Names> {
  const outliner = await Outliner.create(parser);
  const load = (path: string): SourceFile => {
    const text = readFileSync(path, "utf8");
    return new SourceFile(path, text, outliner.outline(text), "library");
  };
  const library = new DiskLibrary({
    searchPaths: [{ gems: [], loadPaths, libraryFolders: [] }],
    serves: () => true,
    load,
  });
  const engine = new Engine({ roots: ["/app"], outline: (source) => outliner.outline(source), library, once: true });
  const application = [
    'require "rails/all"',
    'require "active_support/all"',
    "class Application < Rails::Application; end",
    ...classes.map((name, index) => `class Host${index} < ${name}; end`),
    ...modules.map((name, index) => `class Host${classes.length + index}; include ${name}; end`),
  ].join("\n");
  engine.setFile("/app/config/application.rb", application, outliner.outline(application));

  const { graph } = engine.program;
  const bases: Names["bases"] = {};
  for (const [index, name] of [...classes, ...modules].entries()) {
    const host = graph.namespaceNamed(`Host${index}`);
    if (host)
      bases[name] = { instance: namesOn(host, graph.object), class: namesOn(host.singleton, graph.object.singleton) };
  }
  return { bases, everyModule: namesOn(graph.core("Module")) };
}
