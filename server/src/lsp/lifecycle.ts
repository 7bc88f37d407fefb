import {
  ErrorCodes,
  Message as RpcMessage,
  type MessageStrategy,
  type MessageWriter,
  ResponseError,
  type ResponseMessage,
} from "vscode-languageserver";

type Stage = "uninitialized" | "running" | "shut down";

function refusalOf(method: string, stage: Stage): ResponseError | undefined {
  if (stage === "shut down") return new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
  if (stage === "uninitialized" && method !== "initialize")
    return new ResponseError(ErrorCodes.ServerNotInitialized, "The server has not been initialized.");
  if (stage === "running" && method === "initialize")
    return new ResponseError(ErrorCodes.InvalidRequest, "The server has been initialized already.");
  return undefined;
}

/** Before `initialize` and after `shutdown`, the protocol wants an error for each request, and only `exit` heeded. */
export function lifecycleGuard(writer: MessageWriter): MessageStrategy {
  let stage: Stage = "uninitialized";
  return {
    handleMessage(message, next) {
      if (RpcMessage.isNotification(message) && stage !== "running" && message.method !== "exit") return;
      if (!RpcMessage.isRequest(message)) return next(message);
      const refusal = refusalOf(message.method, stage);
      if (refusal) {
        const response: ResponseMessage = { jsonrpc: "2.0", id: message.id, error: refusal.toJson() };
        // A client that has gone away needs no answer.
        return void writer.write(response).catch(() => undefined);
      }
      stage = message.method === "shutdown" ? "shut down" : "running";
      next(message);
    },
  };
}
