import { parentPort, workerData } from "node:worker_threads";
import { Outliner } from "../../syntax/outliner";
import type { ParserModules } from "../../syntax/parser-runtime";
import { outcomeOf } from "./outcome";

// A worker first says "ready", and then answers each batch of texts with their outcomes.
void Outliner.create(workerData as ParserModules).then((outliner) => {
  parentPort?.postMessage("ready");
  parentPort?.on("message", (texts: readonly string[]) => {
    const outcomes = texts.map((text) => outcomeOf(outliner, text));
    parentPort?.postMessage(
      outcomes,
      outcomes.flatMap((outcome) => (typeof outcome === "string" ? [] : [outcome.buffer])),
    );
  });
});
