import { type CancellationToken, type Event, LSPErrorCodes, ResponseError } from "vscode-languageserver";

export function stopIfCancelled(token: CancellationToken): void {
  if (token.isCancellationRequested)
    throw new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
}

/** Resolves at the first of some events, a cancellation or a timeout, and leaves no listener behind. */
export function nextEvent(events: readonly Event<void>[], token: CancellationToken, timeout: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(finish, timeout);
    const listeners = [...events.map((event) => event(finish)), token.onCancellationRequested(finish)];
    function finish(): void {
      clearTimeout(timer);
      for (const listener of listeners) listener.dispose();
      resolve();
    }
  });
}
