// Functions that are sent elsewhere as text, or moved above the imports, where ours is not in scope.
import {
  type Call,
  calleeName,
  dottedName,
  isDirective,
  type Node,
  valueOf,
} from "../syntax/ast.ts";
import type { Fn, Barrier } from "./fn.ts";

/** Playwright, Puppeteer, WebDriver and Electron run the function's text in a page. */
const RUNS_TEXT = new Set([
  ...["evaluate", "evaluateHandle", "evaluateAll", "$eval", "$$eval", "waitForFunction"],
  ...["addInitScript", "evaluateOnNewDocument", "executeScript", "executeAsyncScript"],
]);
const DEPENDS_ON_OWNER = new Set([
  ...["execute", "executeAsync", "origin", "String", "call", "mock", "hoisted"],
]);
const RUNS_TEXT_ON =
  /^(?:(?:browser|driver)\.execute(?:Async)?|cy\.origin|String|.*toString\.call)$/;
const HOISTED = /^(?:vi|vitest|jest)\.(?:mock|hoisted)$/;

/** Reanimated makes worklets of these arguments with no directive. */
const MAKES_WORKLETS = new Set([
  ...["useAnimatedStyle", "useAnimatedProps", "useAnimatedScrollHandler", "useAnimatedReaction"],
  ...["useAnimatedGestureHandler", "useDerivedValue", "useFrameCallback", "runOnUI"],
]);

export function isWorklet(body: Node): boolean {
  if (body.type !== "BlockStatement" && body.type !== "Program") return false;
  const statements: readonly Node[] = body.body;
  if (statements.length === 0 || !isDirective(statements[0])) return false;
  return statements.some((it) => isDirective(it) && it.directive === "worklet");
}

/** The barrier that a call puts its arguments behind. */
export function barrierOfArguments(call: Call, name: string | undefined): Barrier | undefined {
  if (name === undefined) return undefined;
  if (MAKES_WORKLETS.has(name)) return "worklet";
  if (RUNS_TEXT.has(name) && call.callee.type !== "Identifier") return "as-text";
  if (!DEPENDS_ON_OWNER.has(name)) return undefined;
  const callee = dottedName(call.callee) ?? "";
  if (callee === "Object.prototype.toString.call") return undefined;
  if (RUNS_TEXT_ON.test(callee)) return "as-text";
  return HOISTED.test(callee) ? "mock-factory" : undefined;
}

/** The `f` of `f.toString()`. */
export function stringified(call: Call): Node | undefined {
  const callee = valueOf(call.callee);
  if (callee.type !== "MemberExpression") return undefined;
  return calleeName(callee) === "toString" ? callee.object : undefined;
}

export function isText(expression: Node): boolean {
  let node = valueOf(expression);
  for (; node.type === "BinaryExpression" && node.operator === "+"; node = valueOf(node.left)) {
    if (isText(node.right)) return true;
  }
  return (
    node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string")
  );
}

/** An expression whose value goes behind a barrier, and the function in which that happens. */
export interface BarrierUse {
  value: Node;
  barrier: Barrier;
  within: Fn | undefined;
}

/** Puts the functions that these expressions are, or name, behind their barriers. */
export function markBarriers(uses: readonly BarrierUse[], functions: readonly Fn[]): void {
  if (uses.length === 0) return;
  const byNode = new Map<Node, Fn>(functions.map((fn) => [fn.node, fn]));
  const byName = new Map<string, Fn[]>();
  for (const fn of functions.filter(({ anonymous }) => !anonymous)) {
    for (const name of new Set([fn.binding ?? fn.name, fn.className])) {
      if (!name) continue;
      if (!byName.has(name)) byName.set(name, []);
      byName.get(name)!.push(fn);
    }
  }
  const mark = ({ value, barrier, within }: BarrierUse): void => {
    const node = valueOf(value);
    // chrome.scripting.executeScript({ func })
    if (node.type === "ObjectExpression") {
      for (const member of node.properties) {
        const isFunc = member.type === "Property" && /^func/.test(dottedName(member.key) ?? "");
        if (isFunc) mark({ value: member.value, barrier, within });
      }
    }
    const inline = byNode.get(node);
    for (const fn of inline ? [inline] : resolve(node, within, byName)) fn.barrier ??= barrier;
  };
  uses.forEach(mark);
}

function resolve(node: Node, within: Fn | undefined, byName: Map<string, Fn[]>): Fn[] {
  const path = dottedName(node)?.replace(".prototype.", ".");
  const name = within?.className ? path?.replace(/^this\./, `${within.className}.`) : path;
  const candidates = (name && byName.get(name)) || [];
  if (candidates.length === 0 || name!.includes("."))
    return candidates.filter((fn) => fn.role !== "get");
  for (let scope = within; ; scope = scope.parent) {
    const found = candidates.filter(
      (fn) => fn.parent === scope && (fn.binding || fn.className === name),
    );
    if (found.length > 0 || !scope) return found;
    if (scope.parameters.includes(name!) || scope.variables.includes(name!)) return [];
  }
}
