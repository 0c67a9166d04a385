// The values of expressions: in the file as a whole, or inside one call of a function.
import { contains, dottedName, type Node, valueOf } from "../../syntax/ast.ts";
import type { Fn } from "../fn.ts";
import {
  type Bindings,
  type Invocation,
  methodOf,
  type Origin,
  type Variable,
} from "./bindings.ts";
import { ITEM, isIndex, type Key, keyOf } from "./keys.ts";
import { FUNCTION_RESULTS, METHOD_RESULTS, Operands } from "./built-ins.ts";
import type { Heap, Value, Values } from "./heap.ts";
import { classOf, functionOf, listOf, objectOf } from "./literals.ts";

/** What all the evaluators of a file share. */
export interface FileFacts {
  heap: Heap;
  bindings: Bindings;
  functions: ReadonlyMap<Node | undefined, Fn>;
  /** The names of the variables that something is stored in: the `a` of `a.b = f`. */
  owners: ReadonlySet<string | undefined>;
  /** The arguments that a function is given, a list for each call. */
  argumentsOf(node: Node): Values;
}

/** One call of a function. */
interface Activation {
  fn: Fn;
  invocation: Invocation;
  caller: Evaluator;
  given: Values | undefined;
  /** Evaluates what stands outside the function. */
  outer: Evaluator;
  depth: number;
}

/**
 * A helper with more calls than this is followed for each call apart. Taken together, `first(names)`
 * would seem to return what `first(tasks)` does.
 */
const FEW_CALLS = 4;
const MAX_CALL_DEPTH = 3;

export class Evaluator {
  readonly heap: Heap;
  readonly #file: FileFacts;
  readonly #call: Activation | undefined;
  readonly #cells = new Map<Node | Variable, Values>();

  constructor(file: FileFacts, call?: Activation) {
    this.heap = file.heap;
    this.#file = file;
    this.#call = call;
  }

  of(expression: Node): Values {
    const node = valueOf(expression);
    // A variable's cell is kept already.
    if (node.type === "Identifier") return this.#evaluate(node);
    let cell = this.#cells.get(node);
    if (!cell) this.#cells.set(node, (cell = this.#evaluate(node)));
    return cell;
  }

  either(nodes: readonly Node[]): Values {
    const cell = this.heap.cell();
    nodes.forEach((it) => this.heap.feed(cell, () => this.of(it)));
    return cell;
  }

  from({ node, isArguments, keys }: Origin): Values {
    if (keys.some((key) => this.#isForeign(key))) return this.heap.nothing;
    const start = isArguments ? this.argumentsOf(node) : this.of(node);
    return keys.reduce((cell, key) => this.heap.read(cell, key), start);
  }

  argumentsOf(node: Node): Values {
    const call = this.#call;
    if (call?.fn.node !== node) return this.#file.argumentsOf(node);
    return (call.given ??= call.caller.given(call.invocation));
  }

  /** What a function returns, to any of its callers. */
  resultOf(value: Value): Values {
    const fn = this.#file.functions.get(value.node);
    if (!fn) return this.heap.nothing;
    return (value.result ??= (value.maker as Evaluator).either(fn.results));
  }

  /** The functions that a call runs. */
  callees(call: Invocation): Values {
    const { heap } = this;
    const method = methodOf(call);
    if (method === "call" || method === "apply") return new Operands(this, call).owner();
    const callee = this.of(call.callee);
    if (call.type === "CallExpression") return callee;
    return heap.read(heap.read(callee, "prototype"), "constructor");
  }

  /** The list of a call's arguments. */
  given(call: Invocation): Values {
    const method = methodOf(call);
    if (method === "apply") return this.either(call.arguments.slice(1));
    return listOf(this, method === "call" ? call.arguments.slice(1) : call.arguments);
  }

  /** Such as `pipe` in `a().pipe()`: if the file gives nothing that property, `a()` need not be followed. */
  #isForeign(key: Key): boolean {
    return typeof key === "string" && !this.#file.bindings.keys.has(key) && !isIndex(key);
  }

  #evaluate(node: Node): Values {
    const { heap } = this;
    if (this.#call && !contains(this.#call.fn.node, node.start)) return this.#call.outer.of(node);
    switch (node.type) {
      case "Identifier": {
        const variable = this.#file.bindings.variable(node.name, node.start);
        // Most callees start at an import or a global, of which the file tells nothing.
        const isUnknown = variable.origins.length === 0 && !this.#file.owners.has(node.name);
        return isUnknown ? heap.nothing : this.#variable(variable);
      }
      case "ThisExpression":
        return this.#variable(this.#file.bindings.variable("this", node.start));
      case "MemberExpression": {
        if (node.object.type === "Identifier" && dottedName(node) === "module.exports")
          return this.#variable(this.#file.bindings.variable("exports", node.start));
        const key = keyOf(node.property, node.computed);
        return this.#isForeign(key) ? heap.nothing : heap.read(this.of(node.object), key);
      }
      case "NewExpression":
      case "CallExpression": {
        const rule =
          FUNCTION_RESULTS.get(dottedName(node.callee)) ?? METHOD_RESULTS.get(methodOf(node));
        if (!rule) return this.#returned(node);
        return heap.union(
          () => rule(new Operands(this, node)),
          () => this.#returned(node),
        );
      }
      case "ConditionalExpression":
        return this.either([node.consequent, node.alternate]);
      case "LogicalExpression":
      case "AssignmentExpression":
        return this.either(
          /^(?:&&|=)$/.test(node.operator) ? [node.right] : [node.left, node.right],
        );
      case "SequenceExpression":
        return this.either(node.expressions.slice(-1));
      case "AwaitExpression":
        return this.either([node.argument]);
      case "SpreadElement":
        return heap.read(this.of(node.argument), ITEM);
      case "ArrayExpression":
        return listOf(this, node.elements);
      case "ObjectExpression":
        return objectOf(this, node);
      case "ClassDeclaration":
      case "ClassExpression":
        return classOf(this, node);
      case "FunctionDeclaration":
      case "FunctionExpression":
      case "ArrowFunctionExpression":
        return functionOf(this, node);
      default:
        return heap.nothing;
    }
  }

  #variable(variable: Variable): Values {
    const call = this.#call;
    if (call && !contains(call.fn.node, variable.scopeStart)) return call.outer.#variable(variable);
    return this.#cells.get(variable) ?? this.#newVariable(variable);
  }

  #newVariable(variable: Variable): Values {
    const { heap } = this;
    const cell = heap.cell();
    variable.origins.forEach((it) => heap.feed(cell, () => this.from(it)));
    this.#cells.set(variable, cell);
    return cell;
  }

  #returned(call: Invocation): Values {
    const { heap } = this;
    if (call.type === "NewExpression") return heap.read(this.of(call.callee), "prototype");
    const callees = this.callees(call);
    if (callees === heap.nothing) return callees;
    const isApart = this.#file.bindings.callsLike(call) > FEW_CALLS;
    const depth = (this.#call?.depth ?? 0) + 1;
    return heap.flatMap(callees, (value) => {
      if (!isApart) return this.resultOf(value);
      const fn = this.#file.functions.get(value.node);
      if (!fn || depth > MAX_CALL_DEPTH) return heap.nothing;
      const activation = {
        fn,
        invocation: call,
        caller: this,
        given: undefined,
        outer: value.maker as Evaluator,
        depth,
      };
      return new Evaluator(this.#file, activation).either(fn.results);
    });
  }
}
