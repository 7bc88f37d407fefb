import type { Method } from "../../graph/method";
import { definitionsInChain } from "../../graph/method-lookup";
import type { Namespace } from "../../graph/namespace";
import { mayPassOn } from "../code/method-code";

/** The method that ends a call of `method.name` on an instance of `host` before it gets to `method`. */
export function blockerOf(host: Namespace, method: Method): Method | undefined {
  const chain = definitionsInChain(host, method.name);
  return chain.slice(0, Math.max(chain.indexOf(method), 0)).find((each) => !mayPassOn(each));
}

/** The method that overwrote one in the same class or module. */
export function successorOf(method: Method): Method | undefined {
  let winner = method.owner.methods.get(method.name);
  while (winner && winner.replaced !== method) winner = winner.replaced;
  return winner;
}
