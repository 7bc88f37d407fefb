import type { Report } from "../../../evidence/finding";
import { doubtsAboutConditions } from "../../../evidence/load-doubts";
import { firstLineOf, nameOf } from "../../../evidence/locations";
import { type Method, methodLabel, originalOf } from "../../../graph/method";
import { definitionsInChain, findMethod } from "../../../graph/method-lookup";
import type { Namespace } from "../../../graph/namespace";
import { superCallsIn } from "../../../semantics/chains/super-target";
import { calledName, codeOf } from "../../../semantics/code/method-code";
import type { Node } from "../../../syntax/nodes";
import type { Site } from "../../../syntax/source-file";
import { contains, forEachChild } from "../../../syntax/walk";
import { superKeyword } from "../../reports";
import { code, named } from "../../wording";
import { unreadMixinsOf } from "./unread-mixins";
import {
  expectsNil,
  initializersBehind,
  isCallOnSelf,
  stateSetUpBy,
  variablesSetBy,
  variablesSetIn,
} from "./variables-set";

const MAX_DEPTH = 3;

/** The nodes of some code that run with it, and so not those in a block, which may be kept for later. */
function nodesRunBy(root: Node): Node[] {
  const found: Node[] = [];
  const visit = (node: Node): void => {
    found.push(node);
    if (node.kind !== "block" && node.kind !== "lambda" && node.kind !== "defined") forEachChild(node, visit);
  };
  forEachChild(root, visit);
  return found;
}

function isVariable(node: Node, name: string): boolean {
  return node.kind === "ivar" && node.name === name;
}

/** Where running one node comes to read a variable: in the node itself, or in a method that it calls on `self`. */
function readThrough(host: Namespace, { file, node }: Site, variable: string, depth: number): Site | undefined {
  if (isVariable(node, variable)) return { file, node };
  const callee = isCallOnSelf(node) && depth < MAX_DEPTH ? findMethod(host, calledName(node) ?? "") : undefined;
  if (!callee || expectsNil(callee, variable)) return undefined;
  const { body, site } = originalOf(callee);
  if (body.kind === "attribute") return body.variable === variable && !body.writes ? site : undefined;
  const code = codeOf(callee);
  const nodes = code ? nodesRunBy(code.node) : [];
  // `return unless @ready` shows that the method may be called early.
  if (!code || nodes.some((each) => each.kind === "if" && contains(each.test, (part) => isVariable(part, variable))))
    return undefined;
  return nodes.flatMap((each) => readThrough(host, { file: code.file, node: each }, variable, depth + 1) ?? [])[0];
}

function readBeforeSetUp(host: Namespace, method: Method, early: readonly Site[]): Report | undefined {
  const behind = initializersBehind(host, method);
  const [first] = early;
  if (behind.length === 0 || !first) return undefined;
  const chain = definitionsInChain(host, "initialize");
  const setAbove = variablesSetBy(host, chain.slice(0, chain.indexOf(method)));
  const setEarly = variablesSetIn(
    host,
    first.file,
    early.map(({ node }) => node),
  );
  const isUnset = (name: string): boolean => !setAbove.assignments.has(name) && !setEarly.assignments.has(name);
  for (const next of behind) {
    for (const [name, write] of stateSetUpBy(host, next)) {
      const use = isUnset(name) ? early.find((site) => readThrough(host, site, name, 0)) : undefined;
      const read = use && readThrough(host, use, name, 0);
      if (!use || !read || expectsNil(method, name)) continue;
      return {
        claim: "mistake",
        at: nameOf(use),
        message: `${code(name)} is still nil here: ${code(methodLabel(next))} sets it, and runs only with the \`super\` further down.`,
        related: [
          { at: firstLineOf(write), message: `${code(name)} is set here` },
          ...(read.node === use.node ? [] : [{ at: nameOf(read), message: `${code(name)} is read here` }]),
        ],
        doubts: doubtsAboutConditions(method, next),
      };
    }
  }
  return undefined;
}

function lockUsedBeforeSetUp(host: Namespace, early: readonly Site[], call: Site): Report | undefined {
  const firstCallOf = (names: readonly string[]): Site | undefined =>
    early.find(({ node }) => isCallOnSelf(node) && names.includes(node.name));
  for (const { mixin, setUp, methods } of unreadMixinsOf(host)) {
    const use = firstCallOf(methods);
    if (!use || firstCallOf([setUp])) continue;
    return {
      claim: "mistake",
      at: nameOf(use),
      message: `This needs the lock of ${named(mixin)}, which is made only by the \`super\` further down.`,
      related: [{ at: superKeyword(call), message: "This sets the mixin up" }],
    };
  }
  return undefined;
}

/** For an `initialize` that uses a mixin before the `super` that sets the mixin up. */
export function lateSuperReport(host: Namespace, method: Method): Report | undefined {
  const code = codeOf(method);
  const [call] = superCallsIn(method);
  if (!code || !call) return undefined;
  const early = nodesRunBy(code.node)
    .filter(({ end }) => end <= call.node.start)
    .map((node) => ({ file: code.file, node }));
  return readBeforeSetUp(host, method, early) ?? lockUsedBeforeSetUp(host, early, call);
}
