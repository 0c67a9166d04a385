// What a walk notes for the sake of new wrappers. Reading the wrappers that are there needs none of it.
import { boundNames, type Call, calleeName, type Node, type NodeOf } from "../syntax/ast.ts";
import type { Source } from "../syntax/source.ts";
import type { Votes } from "../syntax/style.ts";
import {
  barrierOfArguments,
  type BarrierUse,
  isLength,
  makesText,
  mayJoinText,
  stringified,
} from "./barriers.ts";
import { isPlain } from "./flow/bindings.ts";
import type { Barrier, Fn } from "./fn.ts";
import { isHookCall } from "./react.ts";

export class Notes {
  readonly barrierUses: BarrierUse[] = [];
  readonly votes: Votes = { doubleQuotes: 0, semicolons: 0 };
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Gives the barrier that all inside the arguments is behind. `around` is the call's own. */
  call(call: Call, fn: Fn | undefined, around: Barrier | undefined): Barrier | undefined {
    const name = calleeName(call.callee);
    if (fn && name?.startsWith("use") && isHookCall(this.#source, call, name)) fn.callsHook = true;
    const text = stringified(call, name);
    if (text) this.#use(text, "as-text");
    // What a hoisted factory calls runs above the imports as well.
    if (around === "mock-factory") this.#use(call.callee, around);
    const barrier = barrierOfArguments(this.#source, call, name);
    if (barrier && barrier !== "export-getter") this.#useAll(call.arguments, barrier);
    return barrier === "as-text" ? undefined : barrier;
  }

  /** For the nodes that have no method of their own. */
  other(node: Node, parent: Node, fn: Fn | undefined): void {
    switch (node.type) {
      case "BinaryExpression":
        if (node.operator === "+" && mayJoinText(node.left, node.right))
          this.#useAll([node.left, node.right], "as-text");
        return;
      case "NewExpression":
        if (makesText(node.callee)) this.#useAll(node.arguments, "as-text");
        return;
      case "AssignmentExpression":
        if (node.operator === "+=") this.#use(node.right, "as-text");
        return assigned(fn, node.left);
      case "ForInStatement":
      case "ForOfStatement":
        return assigned(fn, node.left);
      case "UpdateExpression":
        return assigned(fn, node.argument);
      case "TemplateLiteral":
        if (parent.type !== "TaggedTemplateExpression" || calleeName(parent.tag) === "raw")
          this.#useAll(node.expressions, "as-text");
        return;
      case "JSXElement":
      case "JSXFragment":
        if (fn) fn.hasJsx = true;
    }
  }

  variables(node: NodeOf<"VariableDeclaration">, parent: Node, fn: Fn | undefined): void {
    if (!parent.type.startsWith("For")) this.statement(node);
    if (!fn) return;
    node.declarations.forEach(({ id }) => {
      boundNames(id, fn.variables);
      if (node.kind === "var") boundNames(id, fn.vars);
    });
  }

  /** One that may end in a semicolon. */
  statement(node: Node): void {
    const end = this.#source.statementEnd(node);
    this.votes.semicolons += this.#source.text[end - 1] === ";" ? 1 : -1;
  }

  string(raw: string, parent: Node): void {
    if (parent.type !== "JSXAttribute") this.votes.doubleQuotes += raw[0] === '"' ? 1 : -1;
  }

  #use(value: Node, barrier: Barrier): void {
    if (!isPlain(value) && !isLength(value)) this.barrierUses.push({ value, barrier });
  }

  #useAll(values: readonly Node[], barrier: Barrier): void {
    for (const value of values) this.#use(value, barrier);
  }
}

function assigned(inside: Fn | undefined, target: Node): void {
  if (!inside || target.type === "MemberExpression") return;
  for (const name of boundNames(target)) {
    let fn: Fn | undefined = inside;
    while (fn && !fn.parameters.includes(name)) fn = fn.parent;
    if (fn && !fn.reassigned.includes(name)) fn.reassigned.push(name);
  }
}
