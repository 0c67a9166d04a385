import { type Block, contains, type Node } from "../syntax/ast.ts";
import type { Fn } from "./fn.ts";
import { findMarker } from "../forms/block-arrow.ts";
import { findCatch } from "../forms/catch.ts";
import { findClosure, readClosure } from "../forms/closure.ts";
import { findExpression } from "../forms/expression.ts";
import { findHandle } from "../forms/handle.ts";
import { findInPlace } from "../forms/in-place.ts";
import { findCall, findCode } from "../forms/lead.ts";
import type { SearchedBlock } from "../forms/layout.ts";
import type { FoundLayer } from "../layer.ts";
import { prologueLength } from "../forms/body-layout.ts";
import type { Source } from "../syntax/source.ts";

/** Finds the layers that a function has, from the outside in. */
export function readLayers(source: Source, runtime: string | undefined, fn: Fn): void {
  const { node } = fn;

  const hasPrologue =
    node.body.type === "BlockStatement" && prologueLength(fn, node.body as Block) > 0;
  readBody(node, node.body);

  function readBody(parent: Node, body: Node): void {
    if (body.type === "BlockStatement") return readBlock(body as Block);
    const found = readClosure(source, body, runtime);
    if (!found) return;
    fn.layers.push(findExpression(source, parent, found));
    readBody(found.closure, found.inner);
  }

  function readBlock(block: Block): void {
    let searched: SearchedBlock = {
      source,
      runtime,
      block,
      bareUntil: hasPrologue ? undefined : block.start + 1,
    };
    for (let index = 0, from = block.start; index < block.body.length; index++) {
      const statement = block.body[index];
      if (statement.start < from) continue;
      if (node.type === "ArrowFunctionExpression")
        fn.marker ??= findMarker(source, from, statement.start);
      const layer = readStatement(searched, from, index);
      from = layer?.span?.end ?? source.statementEnd(statement);
      if (!layer) continue;
      fn.layers.push(layer);
      if (layer.inner) readBody(layer.closure ?? statement, layer.inner);
      const isInline = source.breakBefore(layer.start) === undefined;
      if (
        layer.span &&
        isInline &&
        searched.bareUntil &&
        source.isBlank(searched.bareUntil, layer.start)
      ) {
        searched = { ...searched, bareUntil: layer.span.end };
      }
    }
  }

  function readStatement(
    searched: SearchedBlock,
    from: number,
    index: number,
  ): FoundLayer | undefined {
    const statement = searched.block.body[index];
    const marked = findCode(searched, from, index);
    if (marked) return marked;
    if (statement.type === "TryStatement") return findCatch(searched, statement);
    if (statement.type === "VariableDeclaration") {
      const results = (): Node[] => fn.results;
      return findHandle(searched, statement, results) ?? findInPlace(searched, index, results);
    }
    const expression =
      statement.type === "ReturnStatement"
        ? statement.argument
        : statement.type === "ExpressionStatement" && statement.expression;
    const found = expression && readClosure(source, expression, runtime);
    if (!found) return findCall(searched, statement);
    return found.inner.type === "BlockStatement"
      ? findClosure(searched, statement, found)
      : findExpression(source, statement, found);
  }
}

/** Whether a position is in a lead, or in a runtime call but not in the body that it is given. */
export function isInserted({ span, call, inner, keptFrom }: FoundLayer, position: number): boolean {
  if (keptFrom && contains({ start: inner!.start, end: keptFrom }, position)) return true;
  const text = span ?? call!.node;
  return contains(text, position) && !(inner && contains(inner, position));
}
