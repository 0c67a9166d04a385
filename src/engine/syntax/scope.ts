// Names are looked up on demand, by text first, since few functions need it and a scope analysis of
// every file would cost as much as the rest.
import { boundNames, declaredNames, type Node, pathTo, type Span } from "./ast.ts";
import type { Source } from "./source.ts";

type Counts = (position: number) => boolean;

const everywhere: Counts = () => true;

const WORD_CHARACTER = /[\w$]/y;

function isWordCharacter(text: string, position: number): boolean {
  WORD_CHARACTER.lastIndex = position;
  return position >= 0 && WORD_CHARACTER.test(text);
}

/** Whether `test` holds for the path from `root` to a place where its text has this word. */
function someWord(
  source: Source,
  word: string,
  root: Node,
  test: (path: Node[]) => boolean,
  counts = everywhere,
  within: Span = root,
): boolean {
  const start = within === source.program ? 0 : within.start;
  const text = source.text.slice(start, within.end);
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (isWordCharacter(text, at - 1) || isWordCharacter(text, at + word.length)) continue;
    if (counts(start + at) && test(pathTo(root, start + at))) return true;
  }
  return false;
}

/** The path from `root` to each place where its text has this word. */
export function wordsIn(source: Source, word: string, root: Node, counts?: Counts): Node[][] {
  const paths: Node[][] = [];
  someWord(source, word, root, (path) => paths.push(path) < 0, counts);
  return paths;
}

/** The path to each place in `root` where `name` is a variable or a type, not a key or mere text. */
export const occurrences = (source: Source, name: string, root: Node, counts?: Counts): Node[][] =>
  wordsIn(source, name, root, counts).filter((path) => isVariable(path, name));

function isVariable(path: readonly Node[], name: string): boolean {
  const node = path.at(-1)!;
  const parent = path.at(-2);
  if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return false;
  if (node.name !== name) return false;
  if (!parent || !("computed" in parent) || parent.computed) return true;
  if ("shorthand" in parent && parent.shorthand) return true;
  if ("key" in parent) return parent.key !== node;
  return "property" in parent && parent.property !== node;
}

function namesOfScope(node: Node): string[] {
  switch (node.type) {
    case "BlockStatement":
    case "StaticBlock":
      return declaredNames(node.body);
    case "Program":
      return node.body.flatMap((statement) => {
        if (statement.type === "ImportDeclaration")
          return statement.specifiers.map(({ local }) => local.name);
        return declaredNames([("declaration" in statement && statement.declaration) || statement]);
      });
    case "SwitchStatement":
      return declaredNames(node.cases.flatMap((branch) => branch.consequent));
    case "ForStatement":
      return declaredNames(node.init ? [node.init] : []);
    case "ForInStatement":
    case "ForOfStatement":
      return declaredNames([node.left]);
    case "CatchClause":
      return boundNames(node.param);
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return node.params.reduce<string[]>((names, parameter) => boundNames(parameter, names), []);
    default:
      return [];
  }
}

const namesOfBlocks = (): Map<Node, Set<string>> => new Map();

/** A block's names are kept, since it may be long and is asked again for each function in it. */
function declares(source: Source, node: Node, name: string): boolean {
  if (node.type !== "BlockStatement" && node.type !== "Program" && node.type !== "SwitchStatement")
    return namesOfScope(node).includes(name);
  const known = source.fact(namesOfBlocks);
  if (!known.has(node)) known.set(node, new Set(namesOfScope(node)));
  return known.get(node)!.has(name);
}

export const isBoundInside = (source: Source, path: readonly Node[], name: string): boolean =>
  path.some((node, index) => index > 0 && declares(source, node, name));

/** Whether the identifier at the end of the path refers to a variable from outside the path. */
export function isFreeVariable(path: readonly Node[]): boolean {
  const { name } = path.at(-1) as Node & { name: string };
  const isTypeName = path.some(({ type }) => /^TSType(?:Annotation|Reference)$/.test(type));
  const isBound = path.slice(1).some((node) => namesOfScope(node).includes(name));
  return isVariable(path, name) && !isTypeName && !isBound;
}

/** Whether a function can see a variable at the top of its body. Globals aside. */
export function isInScope(source: Source, name: string, fn: Node): boolean {
  const script = source.scriptAt(fn.start);
  // An instance script also sees the names of the shared one, but not the other way round.
  const top = script && script.role !== "instance" ? script.program : source.program;
  const [, ...inside] = pathTo(source.program, fn.end - 1);
  return (
    declares(source, top, name) ||
    inside.some((node) => node.start <= fn.start && declares(source, node, name))
  );
}

/** Whether `root` refers to a `name` of its own scope or of one around it. */
export const uses = (
  source: Source,
  name: string,
  root: Node,
  counts?: Counts,
  within?: Span,
): boolean =>
  someWord(
    source,
    name,
    root,
    (path) => isVariable(path, name) && !isBoundInside(source, path, name),
    counts,
    within,
  );

/** Whether a scope inside `root` has a `name` of its own. */
export const isShadowed = (source: Source, name: string, root: Node): boolean =>
  someWord(
    source,
    name,
    root,
    (path) => isVariable(path, name) && isBoundInside(source, path, name),
  );

export const mentions = (source: Source, name: string, root: Node): boolean =>
  someWord(source, name, root, (path) => isVariable(path, name));

/** `name`, or `name2`, `name3`… */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let count = 2; isTaken(candidate); count++) candidate = name + count;
  return candidate;
}
