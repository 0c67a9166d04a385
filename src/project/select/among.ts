// Wrappers move lines but never change `Fn.index`, so a function can be looked up in the text
// without them. That is why the same command selects the same functions a second time.
import {
  aroundLines,
  candidateTest,
  contains,
  type FileContext,
  FileError,
  type Fn,
  KINDS,
  type Removal,
  removeLayers,
  startOf,
  type Survey,
  surveyOf,
  withoutBom,
} from "../../engine/index.ts";
import type { Target } from "../target.ts";
import { reachOfTask, removesWrappers, type Task } from "../task.ts";
import type { Frame } from "./frames.ts";
import { touchedLines } from "./touched.ts";

type Test = (fn: Fn) => boolean;

/** The functions that the target's git diff, stack frames and names all select. */
export function functionsAmong(
  text: string,
  context: FileContext,
  { base, frames, names }: Target,
  task: Task,
): Set<number> {
  const file = { ...context, lines: undefined };
  const unwraps = removesWrappers(task.transform);
  // `unwrap` reaches callbacks too, whichever way they were wrapped.
  const tests = [candidateTest({ ...task.options, reach: "all" })];
  if (unwraps) tests.push(candidateTest({}), () => true);
  else if (reachOfTask(task) === "basic") tests.push(candidateTest(task.options));
  const lists: Fn[][] = [];
  if (typeof base === "string") lists.push(changed(base, text, file, unwraps, tests));
  if (names) lists.push(surveyOf(text, file).functions.filter((fn) => names.includes(fn.name)));
  if (frames) {
    const only = KINDS.filter((kind) => !unwraps && task.transform.includes(kind));
    const texts = new Set([without(text, file, { only }), text]);
    lists.push(framed(frames, [...texts], file, tests));
  }
  const [first, second = first] = lists.map((list) => new Set(list.map(({ index }) => index)));
  return new Set([...first].filter((index) => second.has(index)));
}

/** For `unwrap` a wrapper is a change, though the indentation that came with it is not. */
function changed(
  base: string,
  text: string,
  file: FileContext,
  unwraps: boolean,
  tests: readonly Test[],
): Fn[] {
  const [old, fresh] = [base, text].map((it) => (unwraps ? it : without(it, file, {})));
  const linesOf = (it: string): string[] =>
    withoutBom(it)
      .split(/\r?\n/)
      .map((line) => (unwraps ? line.trim() : line));
  const ranges = touchedLines(linesOf(old), linesOf(fresh));
  const found = surveyOf(fresh, file);
  return tests.flatMap((test) => aroundLines(found, ranges, test));
}

/** The stack may be from before the wrappers or after. It is read in the text that it fits best. */
function framed(
  frames: readonly Frame[],
  texts: readonly string[],
  file: FileContext,
  tests: readonly Test[],
): Fn[] {
  const fit = (found: Survey): number => frames.reduce((sum, it) => sum + fitOf(it, found), 0);
  const [found] = texts.map((text) => surveyOf(text, file)).sort((a, b) => fit(b) - fit(a));
  return frames.flatMap((frame) =>
    tests.flatMap((test) => {
      let fn = functionOf(frame, found);
      while (fn && !test(fn)) fn = fn.parent;
      return fn ?? [];
    }),
  );
}

/** A dev server's lines, or those of an older version, are not the source's, so a name wins. */
function functionOf(frame: Frame, found: Survey): Fn | undefined {
  const around = spanning(frame, found);
  const named = found.functions.filter((fn) => hasName(fn, frame));
  const position = positionOf(frame, found);
  const isAt = (fn: Fn): boolean => contains({ start: startOf(fn), end: fn.node.end }, position);
  // A callback that a library calls as `task.run` is not the file's own `run`.
  const isRenamed = around.at(-1)?.anonymous && startsWord(frame, found);
  return (
    around.findLast((fn) => named.includes(fn)) ??
    (named.length === 1 && !isRenamed ? named[0] : (around.findLast(isAt) ?? around.at(-1)))
  );
}

function fitOf(frame: Frame, found: Survey): number {
  return (
    Number(spanning(frame, found).some((fn) => hasName(fn, frame))) +
    Number(startsWord(frame, found))
  );
}

function spanning({ line }: Frame, { source, functions }: Survey): Fn[] {
  return functions.filter(
    (fn) => source.lineOf(startOf(fn)) <= line && line <= source.lineOf(fn.node.end),
  );
}

function hasName(fn: Fn, { name }: Frame): boolean {
  return !fn.anonymous && fn.plainName.split(".").at(-1) === name;
}

/** -1 if the text has no such position. */
function positionOf({ line, column = 0 }: Frame, { source }: Survey): number {
  const start = source.startOfLine(line);
  const exists = start !== undefined && column > 0 && start + column <= source.lineEnd(start);
  return exists ? start + column - 1 : -1;
}

/** V8 points at the name that is called, or at `new`. */
function startsWord(frame: Frame, found: Survey): boolean {
  const at = positionOf(frame, found);
  return at > 0 && /^\W\w$/.test(found.source.text.slice(at - 1, at + 1));
}

function without(text: string, file: FileContext, removal: Removal): string {
  try {
    return text.includes("fnwrap") ? removeLayers(text, file, removal).code : text;
  } catch (error) {
    // An earlier version need not parse, and a fault in the current one is reported later.
    if (error instanceof FileError) return text;
    throw error;
  }
}
