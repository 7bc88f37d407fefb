import { findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { ask } from "../../../graph/questions";
import type { MacroCall } from "../../../graph/trace";
import { spelling } from "../../../loader/inflections";
import type { Loader } from "../../../loader/loader";
import { SourceFile } from "../../../syntax/source-file";
import { namesIn } from "../../../loader/builtins/definitions";
import { ownClassesBelow } from "../bases";
import { applicationRoots } from "../boot/root";
import { attributeMethods } from "../macros/attributes";
import { defineMade, generatedModule } from "../macros/generated-methods";
import { COLUMN_MACRO } from "./known-columns";
import { tablesInStructure } from "./structure-sql";
import { callsOn, tableNamesOf } from "./table-names";
import { type Column, type Tables, tablesInSchema } from "./tables";

/** The tables of one database, and the folder of the application that it belongs to. */
interface Schema {
  readonly root: string;
  readonly tables: Tables;
}

const SCHEMA_FILE = /^(.*)\/db\/(\w+_)?schema\.rb$/;

const structures = new WeakMap<SourceFile, Tables>();

function structureOf({ options }: Loader, root: string): Schema[] {
  const found = options.library?.file(`${root}/db/structure.sql`);
  if (!found) return [];
  let tables = structures.get(found);
  // It comes the way of the libraries, being no Ruby file, but its columns are the project's own.
  if (!tables)
    structures.set(
      found,
      (tables = tablesInStructure(new SourceFile(found.path, found.text, found.outline, "project"))),
    );
  return [{ root, tables }];
}

function schemasOf(loader: Loader): Schema[] {
  const dumped = loader.index.files.flatMap((file) => {
    const root = SCHEMA_FILE.exec(file.path)?.[1];
    return root === undefined ? [] : [{ root, tables: tablesInSchema(loader, file) }];
  });
  return [...dumped, ...loader.state(applicationRoots).flatMap((root) => structureOf(loader, root))];
}

/** `GitHubUser` lies in `git_hub_users` or `github_users`, as the application's acronyms have it. */
function tableSpelt(tables: Tables, name: string): readonly Column[] | undefined {
  const wanted = spelling(name);
  return tables.get(name) ?? [...tables].find(([each]) => spelling(each) === wanted)?.[1];
}

/** A model that lies in no application, as an engine's does, takes its table from any: that of the engine's tests, say. */
function columnsOf(loader: Loader, schemas: readonly Schema[], model: Namespace, file: SourceFile): readonly Column[] {
  const around = schemas.filter(({ root }) => file.path.startsWith(`${root}/`));
  for (const name of tableNamesOf(loader, model)) {
    for (const { tables } of around.length > 0 ? around : schemas) {
      const columns = tableSpelt(tables, name);
      if (columns) return columns;
    }
  }
  return [];
}

/** Rails makes no method that would hide one of the application's own base class. */
function isWrittenAbove({ superclass }: Namespace, name: string): boolean {
  const method = superclass && findMethod(superclass, name);
  return method?.site?.file.role === "project" && method.body.kind !== "generated";
}

function defineColumns(
  loader: Loader,
  model: Namespace,
  columns: readonly Column[],
  ignoring: readonly MacroCall[],
): void {
  const module = generatedModule(loader, model, "attributes");
  const ignored = ignoring.flatMap(({ args }) => namesIn(args));
  // ActiveRecord::Base has the methods of `id` itself.
  for (const { name, site } of columns.filter(({ name }) => name !== "id" && !ignored.includes(name))) {
    ask(module, name);
    // An `attribute` or an `enum` says more of the column than the schema does.
    if (module.methods.has(name)) continue;
    const made = attributeMethods(name).map((each) =>
      each.accessory ? each : { ...each, names: each.names.filter((method) => !isWrittenAbove(model, method)) },
    );
    defineMade(loader, model, made, COLUMN_MACRO, site);
  }
}

/** Gives each model of the project the methods of its columns, which Rails makes from the database on first use. */
export function addColumns(loader: Loader): void {
  const models = ownClassesBelow(loader.graph, (name) => name === "ActiveRecord::Base");
  const schemas = models.length > 0 ? schemasOf(loader) : [];
  for (const { subclass, site } of schemas.length > 0 ? models : []) {
    const columns = columnsOf(loader, schemas, subclass, site.file);
    const ignoring = callsOn(loader, subclass, "ignored_columns=");
    const inputs = ["columns", ...columns.flatMap(({ name, site: { node } }) => [name, node]), ...ignoring];
    loader.step(subclass, inputs, () => defineColumns(loader, subclass, columns, ignoring));
  }
}
