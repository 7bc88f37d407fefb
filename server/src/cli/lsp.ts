import { Option } from "commander";
import { keepHeapSmall } from "../workspace/heap";
import type { CommandDefinition } from "./command";

export const lsp: CommandDefinition = (program) => {
  program
    .command("lsp")
    .description("run the language server, for an editor")
    .option("--stdio", "talk over standard input and output (the default)")
    // VS Code's language client adds these two. The server's library reads the second by itself.
    .addOption(new Option("--node-ipc").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async ({ nodeIpc }: { readonly nodeIpc?: boolean }) => {
      const { startServer } = await import("../lsp/server");
      keepHeapSmall("server");
      startServer({ transport: nodeIpc ? "ipc" : "stdio" });
    });
};
