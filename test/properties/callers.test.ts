// Chains of calls that end in a result or an error, under random stacks of transforms.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as runtime from "../../src/runtime/index.ts";
import { rewrite } from "../support/rewrite.ts";

/** `#` is the function's name and `@` its body. `$` calls it. */
const LINKS = [
  { text: "function #(a, b) { @ }", call: "#(a, 1)" },
  { text: "const # = (a, b) => { @ };", call: "#(a, 2)", arrow: true },
  { text: "const o# = { n: 3, #(a, b) { log(this.n); @ } };", call: "o#.#(a, 3)" },
  { text: "function* #(a, b) { yield b; @ }", call: "last(#(a, 4))" },
  { text: "async function #(a, b) { await 0; @ }", call: "(await #(a, 5))", async: true },
  {
    text: "const o# = { n: 6, async #(a, b) { await 0; log(this.n); @ } };",
    call: "(await o#.#(a, 6))",
    async: true,
  },
];
const STATEMENTS = [
  "a = [a];",
  "b = null;",
  "var b;",
  "var error = 7; log(error);",
  "{ function b() {} } log(typeof b);",
  "function helper() { return 8; } log(helper());",
  "eval('var a; log(a)');",
  "log(arguments.length);",
  "arguments[1] = 9; log(b);",
  "later.push(() => b);",
  "later.push(() => 10);",
];
const ENDINGS = [
  "return [$, a, b];",
  "try { return $; } finally { log(b); }",
  "try { return $; } catch (error) { error.message += '!'; throw error; }",
];
const STEPS = [
  ["add-trace", {}],
  ["add-logfn", {}],
  ["add-context", {}],
  ["add-context", { message: "{count} {b}", followPromises: true }],
  ["wrap-with", { post: "void $ret" }],
  ["wrap-with", { decorator: "through" }],
];

const link = fc.record({
  kind: fc.constantFrom(...LINKS),
  statements: fc.subarray(STATEMENTS, { maxLength: 3 }),
  ending: fc.constantFrom(...ENDINGS),
});

/** Async links come first, since only they can wait for the next. */
function programOf(links, throws) {
  const sorted = links.toSorted((a, b) => Number(!a.kind.async) - Number(!b.kind.async));
  const callOf = (index) =>
    sorted[index]?.kind.call.replaceAll("#", `link${index}`) ?? (throws ? "fail()" : "a");
  const parts = sorted.map(({ kind, statements, ending }, index) => {
    const own = statements.filter((it) => !kind.arrow || !it.includes("arguments"));
    const body = [...own, ending.replace("$", callOf(index + 1))].join(" ");
    return kind.text.replaceAll("#", `link${index}`).replace("@", () => body);
  });
  return `${parts.join("\n")}\n// fnwrap-ignore\nmodule.exports = async (a) => ${callOf(0)};\n`;
}

async function run(text) {
  const logged = [];
  const later = [];
  const module = {};
  const given = {
    module,
    later,
    require: () => runtime,
    log: (value) => logged.push(JSON.stringify(value)),
    through: (body) => body(),
    last: (steps) => (steps.next(), steps.next().value),
    fail() {
      throw new Error("down");
    },
  };
  Function(...Object.keys(given), text)(...Object.values(given));
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 200;
  const outcome = await module.exports(0).catch(({ stack }) => ({
    first: stack.split("\n")[0],
    // An async function that is still running in its closure is there once, but as `async`.
    callers: [...new Set(stack.match(/(?<=^ +at .*)link\d/gm))],
  }));
  Error.stackTraceLimit = limit;
  return JSON.stringify([outcome, logged, later.map((callback) => callback())]);
}

runtime.configure({ out() {} });

test("a sloppy program gives the same results and callers, and comes back", async () => {
  const file = { path: "a.cjs", packageType: "commonjs" };
  const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.boolean()), {
    minLength: 1,
    maxLength: 3,
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(link, { minLength: 1, maxLength: 4 }),
      fc.boolean(),
      steps,
      async (links, throws, stack) => {
        const source = programOf(links, throws);
        const wrapped = stack.reduce(
          (text, [[name, options], keepLines]) =>
            rewrite(name, text, { ...options, keepLines }, file).code,
          source,
        );
        const expected = await run(source);
        if (throws) expect(expected).toContain(`link${links.length - 1}`);
        expect(await run(wrapped), wrapped).toBe(expected);
        const partly = rewrite("unwrap", wrapped, { only: ["trace", "wrap"] }, file).code;
        expect(await run(partly), partly).toBe(expected);
        expect(rewrite("unwrap", partly, {}, file).code).toBe(source);
      },
    ),
    {
      numRuns: Number(process.env.PROPERTY_RUNS ?? 400),
      seed: Number(process.env.PROPERTY_SEED ?? 1),
    },
  );
});
