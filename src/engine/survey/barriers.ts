// Functions that are sent elsewhere as text, or moved above the imports, where ours is not in scope.
import { importsOf } from "../imports/imports.ts";
import {
  type Call,
  calleeName,
  dottedName,
  isDirective,
  type Node,
  valueOf,
} from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import { isExportGetter, isReexportLoop } from "./export-getters.ts";
import type { Barrier } from "./fn.ts";
import { chainOf } from "./readers/callees.ts";

/** Playwright, Puppeteer, WebDriver and Electron run the function's text in a page. */
const RUNS_TEXT = new Set([
  ...["evaluate", "evaluateHandle", "evaluateAll", "$eval", "$$eval", "waitForFunction"],
  ...["addInitScript", "evaluateOnNewDocument", "executeScript", "executeAsyncScript"],
]);
/** These build a worker or a shader from the function's text. */
const COMPILES_TEXT = new Set(["useWebWorkerFn", "greenlet", "createKernel", "createKernelMap"]);
const DEPENDS_ON_OWNER = new Set(["execute", "executeAsync", "origin", "call", "apply"]);
const RUNS_TEXT_ON =
  /^(?:(?:browser|driver)\.execute(?:Async)?|cy\.origin|(?!Object\.prototype\.).*toString\.(?:call|apply))$/;
/** These make text of their arguments, with or without `new`. */
const MAKES_TEXT = new Set([
  "String",
  "Function",
  "Blob",
  "encodeURIComponent",
  "encodeURI",
  "btoa",
]);

/** Reanimated makes worklets of these arguments with no directive. */
const MAKES_WORKLETS = new Set([
  ...["useAnimatedStyle", "useAnimatedProps", "useAnimatedScrollHandler", "useAnimatedReaction"],
  ...["useAnimatedGestureHandler", "useDerivedValue", "useFrameCallback", "runOnUI"],
  ...[
    "runOnUISync",
    "scheduleOnUI",
    "executeOnUIRuntimeSync",
    "runOnRuntime",
    "useWorkletCallback",
  ],
]);
/** So it does of these callbacks, whose names other code uses too. */
const ANIMATION = /^with(?:Timing|Spring|Decay|Repeat|Callback)$/;
const GESTURE = /^on(?:Begin|Start|End|Finalize|Update|Change|Touches[A-Z]\w+)$/;

/** `withTiming(1, {}, done)` or `Gesture.Pan().onUpdate(move)`. */
function takesWorklet(source: Source, call: Call, name: string): boolean {
  if (name.startsWith("with"))
    return ANIMATION.test(name) && source.text.includes("react-native-reanimated");
  return name.startsWith("on") && GESTURE.test(name) && chainOf(call.callee)[0] === "Gesture";
}

export function isWorklet(body: Node): boolean {
  if (body.type !== "BlockStatement" && body.type !== "Program") return false;
  const statements: readonly Node[] = body.body;
  if (statements.length === 0 || !isDirective(statements[0])) return false;
  return statements.some((it) => isDirective(it) && it.directive === "worklet");
}

/**
 * `table[() => {}]` and `{ [() => {}]: 1 }`. A key that is a variable is not followed: `row[by]`
 * often stands beside `by(row)`, and would be taken for text.
 */
export function isKey(fn: Node, holder: Node): boolean {
  if (holder.type === "MemberExpression") return valueOf(holder.property) === fn;
  return "key" in holder && valueOf(holder.key) === fn;
}

/** The barrier that a call puts its arguments behind. */
export function barrierOfArguments(
  source: Source,
  call: Call,
  name: string | undefined,
): Barrier | undefined {
  if (name === undefined) return undefined;
  if (MAKES_WORKLETS.has(name) || takesWorklet(source, call, name)) return "worklet";
  if (COMPILES_TEXT.has(name)) return "as-text";
  if (call.callee.type === "Identifier") return makesText(call.callee) ? "as-text" : undefined;
  if (RUNS_TEXT.has(name)) return "as-text";
  switch (name) {
    case "mock":
    case "hoisted":
      return isTestRunner(source, ownerOf(call)) ? "mock-factory" : undefined;
    case "defineProperty":
      return isExportGetter(call) ? "export-getter" : undefined;
    case "forEach":
      return isReexportLoop(source, call) ? "export-getter" : undefined;
    case "concat":
      return isText(ownerOf(call)) ? "as-text" : undefined;
  }
  const runsText = DEPENDS_ON_OWNER.has(name) && RUNS_TEXT_ON.test(dottedName(call.callee) ?? "");
  return runsText ? "as-text" : undefined;
}

export const makesText = (callee: Node): boolean =>
  callee.type === "Identifier" && MAKES_TEXT.has(callee.name);

/** The `a` of `a.b()`. */
function ownerOf(call: Call): Node {
  const callee = valueOf(call.callee);
  return callee.type === "MemberExpression" ? valueOf(callee.object) : callee;
}

/** `jest`, `vi`, another name for one of them, or a chain such as `jest.unmock("a").mock("b")`. */
function isTestRunner(source: Source, node: Node): boolean {
  while (node.type === "CallExpression") node = ownerOf(node);
  const isRunner = (name = ""): boolean => /^(?:vi|vitest|jest)$/.test(name);
  if (isRunner(calleeName(node))) return true;
  return importsOf(source).some(({ bindings }) =>
    bindings.some(({ local, imported }) => local === dottedName(node) && isRunner(imported)),
  );
}

/** The `f` of `f.toString()`, and the list of `list.join()` or `list.map(String)`. */
export function stringified(call: Call, name: string | undefined): Node | undefined {
  const { length } = call.arguments;
  const isMapped = name === "map" && length > 0 && makesText(call.arguments[0]);
  const isMethod = name === "toString" ? length === 0 : name === "join" && length < 2;
  return (isMapped || isMethod) && call.callee.type !== "Identifier" ? ownerOf(call) : undefined;
}

/** A string, or what `"".concat(a)` makes of one: compilers write templates so for ES5. */
function isText(node: Node): boolean {
  while (node.type === "CallExpression" && calleeName(node.callee) === "concat")
    node = ownerOf(node);
  return (
    node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string")
  );
}

/** Whether `a + b` may make text. */
export const mayJoinText = (left: Node, right: Node): boolean =>
  !isNumber(left) && !isNumber(right);

const isNumber = (node: Node): boolean => node.type === "Literal" && typeof node.value === "number";

export const isLength = (node: Node): boolean =>
  node.type === "MemberExpression" && calleeName(node) === "length";

/** An expression whose value goes behind a barrier. */
export interface BarrierUse {
  value: Node;
  barrier: Barrier;
}
