import fc from "fast-check";
import { transform } from "esbuild";
import { inspect } from "node:util";
import { format } from "prettier";
import { expect, test } from "vitest";
import * as runtime from "../../src/runtime/index.ts";
import { transforms } from "../../src/transforms/index.ts";
import { program } from "./programs.ts";

const numRuns = Number(process.env.PROPERTY_RUNS ?? 200);
const settings = { numRuns, seed: Number(process.env.PROPERTY_SEED ?? 1) };
const timeout = 120_000 + numRuns * 200;

const STEPS = [
  ["add-trace", {}],
  [
    "add-trace",
    { anonymous: true, prefixEnter: "[a prefix that is long enough to break the line]" },
  ],
  ["add-logfn", {}],
  ["add-logfn", { pre: "{fn}" }],
  ["add-logfn", { post: "{ret}", if: "ret !== 1", logger: "hooks#logger" }],
  ["add-context", {}],
  ["wrap-with", { pre: "const mark = $fn; [mark].length" }],
  [
    "wrap-with",
    { onEnter: "hooks#idle(1)", pre: "void $args", post: "void $ret", onExit: "hooks#idle" },
  ],
  [
    "wrap-with",
    { decorator: "hooks#through", prologue: "if (!$fn) { idle() }", import: ["hooks#idle"] },
  ],
];
const KINDS = ["trace", "logfn", "context", "wrap"];

const stack = fc.record({
  source: program,
  file: fc.record({
    path: fc.constantFrom("a.js", "a.ts"),
    prettier: fc.constantFrom(undefined, { printWidth: 50 }),
  }),
  steps: fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.constantFrom(false, false, true)), {
    minLength: 1,
    maxLength: 4,
  }),
  order: fc.shuffledSubarray(KINDS),
});

const rewriters = new Map();
function apply(name, options, source, file) {
  const key = JSON.stringify([name, options]);
  if (!rewriters.has(key))
    rewriters.set(key, transforms.find((it) => it.name === name).prepare(options));
  return rewriters.get(key)(source, file);
}

function wrapAll({ source, file, steps }) {
  return steps.reduce((text, [[name, options], keepLines]) => {
    const { code } = apply(name, { ...options, keepLines }, text, file);
    expect(apply(name, { ...options, keepLines }, code, file).code).toBe(code);
    if (keepLines && name !== "add-trace")
      expect(code.split("\n").length).toBe(text.split("\n").length);
    return code;
  }, source);
}

function unwrap(text, file, only) {
  const { code, skipped } = apply("unwrap", { only }, text, file);
  expect(skipped).toEqual([]);
  return code;
}

const hooks = { idle() {}, through: (body) => body(), logger: { info() {} } };
const AsyncFunction = (async () => {}).constructor;
runtime.configure({ out() {} });

/** What the program logs. Its imports become look-ups, so that it can run in this process. */
async function run(text) {
  const { code } = await transform(text.replace(/^\uFEFF?(#!.*)?/, ""), { loader: "ts" });
  const body = code
    .replace(/^import \* as (\w+) from .*/gm, "const $1 = runtime;")
    .replace(/^import (\{.*\}) from .*/gm, "const $1 = hooks;")
    .replace(/^export \{\};/m, "");
  const logged = [];
  const log = (...values) => void logged.push(inspect(values));
  await AsyncFunction("runtime", "hooks", "log", `"use strict";${body}`)(runtime, hooks, log);
  return logged;
}

test("any stack comes off in any order, byte for byte", { timeout }, () => {
  fc.assert(
    fc.property(stack, (it) => {
      const partly = it.order.reduce((text, kind) => unwrap(text, it.file, [kind]), wrapAll(it));
      expect(unwrap(partly, it.file)).toBe(it.source);
    }),
    settings,
  );
});

test("a program prints what it did, under all its layers and under some", { timeout }, async () => {
  await fc.assert(
    fc.asyncProperty(stack, async (it) => {
      const expected = await run(it.source);
      expect(expected.length).toBeGreaterThan(0);
      const wrapped = wrapAll(it);
      expect(await run(wrapped)).toEqual(expected);
      expect(await run(unwrap(wrapped, it.file, it.order.slice(0, 2)))).toEqual(expected);
    }),
    settings,
  );
});

test("a stack comes off whole after Prettier", { timeout }, async () => {
  const style = fc.record({
    semi: fc.boolean(),
    singleQuote: fc.boolean(),
    printWidth: fc.constantFrom(30, 100),
  });
  await fc.assert(
    fc.asyncProperty(stack, style, async (it, style) => {
      const formatted = await format(wrapAll(it), { ...style, filepath: it.file.path });
      const unwrapped = unwrap(formatted, it.file);
      expect(unwrapped).not.toMatch(/fnwrap|Call\b|hooks/);
      expect(await run(unwrapped)).toEqual(await run(it.source));
      const comments = (text) => text.match(/\/\/ \w+|\/\* one/g)?.length;
      expect(comments(unwrapped)).toBe(comments(it.source));
    }),
    { ...settings, numRuns: numRuns / 2 },
  );
});
