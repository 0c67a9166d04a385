import { transform } from "esbuild";
import fc from "fast-check";
import { inspect } from "node:util";
import { format } from "prettier";
import { expect, test } from "vitest";
import * as runtime from "../../src/runtime/index.ts";
import { rewrite } from "../support/rewrite.ts";
import { EDITS, SAMPLES } from "./edits.ts";
import { program } from "./programs.ts";

const numRuns = Number(process.env.PROPERTY_RUNS ?? 300);
const settings = { numRuns, seed: Number(process.env.PROPERTY_SEED ?? 1) };
const timeout = 120_000 + numRuns * 200;

const COMMANDS = [
  ["add-trace", {}],
  ["add-context", {}],
  ["add-logfn", {}],
  ["add-logfn", { pre: "{fn} starts with {args}" }],
  ["add-logfn", { post: "{fn} gave {ret}", onError: "{fn} failed", if: "ret !== 0" }],
  ["wrap-with", { pre: "log($fn, $args)" }],
  ["wrap-with", { decorator: "hooks#twice" }],
  ["wrap-with", { onEnter: "hooks#note($fn)", post: "log($args, $ret)", onExit: "hooks#note(0)" }],
  ["wrap-with", { wrapper: "hooks#ticket", bind: "state" }],
];
const commands = fc.shuffledSubarray(COMMANDS, { minLength: 1, maxLength: 3 });

const applyAll = (steps, text, path, more = {}) =>
  steps.reduce(
    (it, [name, options]) => rewrite(name, it, { ...options, ...more }, { path }).code,
    text,
  );

const AsyncFunction = (async () => {}).constructor;

async function outcome(call) {
  const value = await call();
  return value?.next ? [...value] : value;
}

/** All that the program and its wrappers print. */
async function run(text) {
  const lines = [];
  const log = (...values) => void lines.push(inspect(values));
  runtime.configure({ out: (line) => void lines.push(line.replace(/[\d.]+[nµm]?s\b/, "")) });
  const hooks = {
    note: log,
    twice: (body, call) => (log(call.name, call.args), body(), body()),
    ticket: { before: (call) => log(call.name, call.args), after: (result) => result },
  };
  const { code } = await transform(text.replace(/<\/?script.*/g, ""), { loader: "ts" });
  const body = code
    .replace(/^import \* as (\w+) from .*/gm, "const $1 = runtime;")
    .replace(/^import (\{.*\}) from .*/gm, "const $1 = hooks;");
  const scope = { runtime, hooks, log, outcome, useState() {}, step: (it) => (log(it), it) };
  await AsyncFunction(...Object.keys(scope), `"use strict";${body}`)(...Object.values(scope));
  return lines;
}

const CASES = Object.entries(SAMPLES).flatMap(([sample, { source }]) =>
  Object.keys(EDITS).flatMap((edit) => (EDITS[edit](source) === source ? [] : [[sample, edit]])),
);

test("each edit applies to some function", () => {
  expect(new Set(CASES.map(([, edit]) => edit))).toEqual(new Set(Object.keys(EDITS)));
});

test(
  "after an edit, the same commands give what they would have written",
  { timeout },
  async () => {
    const property = async ([sample, edit], steps, keepLines) => {
      // A hook's wrapper has no --on-error. Once another command has moved it, nothing says that it should.
      fc.pre(!(edit === "no longer a hook" && steps.slice(1).some(([, it]) => it.onError)));
      const { path, source } = SAMPLES[sample];
      const plain = EDITS[edit](source);
      const wrapped = applyAll(steps, source, path, { keepLines });
      const edited = EDITS[edit](wrapped);
      const refreshed = applyAll(steps, edited, path, { keepLines });
      expect(rewrite("unwrap", edited, {}, { path })).toMatchObject({ code: plain, skipped: [] });
      expect(rewrite("unwrap", refreshed, {}, { path })).toMatchObject({
        code: plain,
        skipped: [],
      });
      expect(applyAll(steps, refreshed, path, { keepLines })).toBe(refreshed);

      const printed = await run(refreshed);
      const expected = await run(applyAll(steps, plain, path, { keepLines }));
      // A layer that the function could not have before goes outermost.
      const allFitted = steps.every((step) => applyAll([step], source, path) !== source);
      if (allFitted) expect(printed).toEqual(expected);
    };
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...CASES), commands, fc.boolean(), property),
      settings,
    );
  },
);

test("neither later layers nor Prettier make a layer stale", { timeout }, async () => {
  const style = fc.record({
    semi: fc.boolean(),
    singleQuote: fc.boolean(),
    printWidth: fc.constantFrom(30, 100),
  });
  const property = async (source, path, steps, style) => {
    const wrapped = applyAll(steps, source, path);
    expect(applyAll(steps, wrapped, path)).toBe(wrapped);
    const formatted = await format(wrapped, { ...style, filepath: path });
    expect(applyAll(steps, formatted, path)).toBe(formatted);
  };
  await fc.assert(
    fc.asyncProperty(program, fc.constantFrom("a.js", "a.ts"), commands, style, property),
    { ...settings, numRuns: numRuns / 5 },
  );
});
