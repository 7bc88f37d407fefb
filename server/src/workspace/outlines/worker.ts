import { parentPort, workerData } from "node:worker_threads";
import { Outliner, type ParserModules } from "../../syntax/outliner";

void Outliner.create(workerData as ParserModules).then((outliner) => {
  parentPort?.on("message", (texts: string[]) => parentPort?.postMessage(texts.map((text) => outliner.outline(text))));
});
