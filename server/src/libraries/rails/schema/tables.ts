import type { Loader } from "../../../loader/loader";
import { literalName, type Node } from "../../../syntax/nodes";
import type { Site, SourceFile } from "../../../syntax/source-file";

export interface Column {
  readonly name: string;
  /** Its line in the schema. */
  readonly site: Site;
}

/** The columns of each table of one database. */
export type Tables = Map<string, Column[]>;

/** The statements of a `create_table` block that name something other than a column. */
const NOT_COLUMNS = /^(index|foreign_key|\w+_constraint)$/;

/** `"public.orders"` is the table `orders`. */
export function withoutSchema(table: string): string {
  return table.slice(table.lastIndexOf(".") + 1);
}

function columnsIn(file: SourceFile, node: Node): Column[] {
  if (node.kind !== "call" || node.receiver?.kind !== "local" || NOT_COLUMNS.test(node.name)) return [];
  // The second argument of `t.column` is a type. A schema that was dumped has no other with two names.
  const written = (node.name === "column" ? node.args.slice(0, 1) : node.args).flatMap(
    (each) => literalName(each) ?? [],
  );
  const site = { file, node };
  if (node.name === "timestamps") return ["created_at", "updated_at"].map((name) => ({ name, site }));
  const suffix = node.name === "references" || node.name === "belongs_to" ? "_id" : "";
  return written.map((name) => ({ name: name + suffix, site }));
}

/** The tables of a db/schema.rb. */
export function tablesInSchema({ graph }: Loader, file: SourceFile): Tables {
  const tables: Tables = new Map();
  const visit = (node: Node): void => {
    if (node.kind !== "call" || node.block?.kind !== "block") return;
    // The graph depends on this block, as on one that ran.
    graph.trace.entered.add(node.block);
    const name = node.name === "create_table" ? literalName(node.args[0]) : undefined;
    if (name === undefined) node.block.body.forEach(visit);
    else
      tables.set(
        withoutSchema(name),
        node.block.body.flatMap((statement) => columnsIn(file, statement)),
      );
  };
  file.unit(0).body.forEach(visit);
  return tables;
}
