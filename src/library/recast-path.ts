import { UsageError } from "../engine/index.ts";

/** A jscodeshift or recast path, as far as it is read here. */
export interface NodePath {
  node: unknown;
  parentPath?: NodePath | null;
}

interface ParsedNode {
  type?: string;
  start?: number;
  range?: [number, number];
  body?: ParsedNode;
  value?: ParsedNode | null;
  init?: ParsedNode | null;
  loc?: { lines?: { toString(options: object): string } } | null;
}

const FUNCTION = /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|\w+Method)$/;

/** An offset in `source` that is in the path's function, and in none inside it. */
export function offsetOfPath(path: NodePath, source: string): number {
  const node = path.node as ParsedNode | undefined;
  const fn = [node, node?.value, node?.init].find((it) => FUNCTION.test(it?.type ?? ""));
  if (!fn?.body) throw new UsageError(`the path is at a ${node?.type}, not at a function's code`);
  // A method starts at its name or decorators, and an arrow's body may be another arrow.
  const own = fn.type === "ArrowFunctionExpression" ? fn : fn.body;
  const start = own.start ?? own.range?.[0];
  const parsed = parsedText(path);
  if (start === undefined || parsed === undefined || inkOf(parsed) !== inkOf(source)) {
    throw new UsageError("the path's function was not parsed from this source");
  }
  const ink = /\S/g;
  for (let left = inkOf(parsed.slice(0, start)).length; left >= 0; left--) ink.test(source);
  return ink.lastIndex - 1;
}

/** Offsets count in recast's copy of the text, which has other tabs and line ends, and no BOM. */
function parsedText(path: NodePath): string | undefined {
  let root = path;
  while (root.parentPath?.node) root = root.parentPath;
  return (root.node as ParsedNode).loc?.lines?.toString({ reuseWhitespace: false, useTabs: false });
}

/** All that the two texts have in common. */
function inkOf(text: string): string {
  return text.replace(/\s+/g, "");
}
