import { expect, test } from "vitest";
import { usePrograms } from "./programs.ts";

const { run } = usePrograms();
const HELPERS = `
  const caught = (work) => { try { work(); } catch (error) { return error; } };
  const through = (site, error) => caught(() => fnwrap.context(site, { n: 1 }, () => { throw error; }));`;

function evaluate(source, options?) {
  const { out, err } = run(
    `${HELPERS} console.log(JSON.stringify(await (async () => { ${source} })()));`,
    options,
  );
  expect(err).toEqual([]);
  return JSON.parse(out[0]);
}

test("the same error gains context in every form, also with output off and in another copy", () => {
  const result = evaluate(
    `const other = (await import("./runtime/index.cjs")).default;
    const error = Object.assign(new TypeError("closed"), { code: "E" });
    const before = error.stack;
    const thrown = await fnwrap.contextAsync("load", { token: "t" }, async () => {
      throw other.contextStart({ name: "open", message: "{fn}: {err}" }, {}).threw(through("f", error));
    }).catch((e) => e);
    return [thrown === error, error.message, Reflect.ownKeys(error), other.contextOf(error), error.stack.replace(before, "")];`,
    { env: { FNWRAP: "off" } },
  );
  const messages = ["in f(n = 1)", "open: TypeError: closed", "in load(token = [redacted])"];
  const lines = messages.map((text) => `\n    context: ${text}`).join("");
  expect(result).toEqual([true, "closed", ["stack", "message", "code"], messages, lines]);
});

test("an uncaught error shows its context", () => {
  const { err, status } = run(`fnwrap.context("f", {}, () => { throw new Error("no"); });`);
  expect([status, err.includes("    context: in f()")]).toEqual([1, true]);
});

test("frozen errors and non-objects pass through", () => {
  const result = evaluate(`
    const frozen = Object.freeze(new Error("no"));
    const values = [frozen, "text", null, undefined];
    return [values.map((value) => through("f", value) === value), frozen.stack.includes("context:")];`);
  expect(result).toEqual([[true, true, true, true], false]);
});

test("a reused error keeps its first and latest context", () => {
  const [messages, lines] = evaluate(`
    const error = new Error("no");
    for (let i = 1; i <= 1000; i++) through("f" + i, error);
    return [fnwrap.contextOf(error), error.stack.match(/^ +(context:|\\.\\.\\.).*/gm)];`);
  expect([messages.length, messages[0], messages[39]]).toEqual([
    40,
    "in f1(n = 1)",
    "in f1000(n = 1)",
  ]);
  expect([lines.length, lines[20]]).toEqual([41, "    ... 960 more"]);
});

test("a stack overflow stays a RangeError", () => {
  const source = `const f = () => fnwrap.context("f", {}, f);
    const error = caught(f);
    return [error.name, fnwrap.contextOf(error).length];`;
  expect(evaluate(source)).toEqual(["RangeError", 40]);
});

test("an error is converted once, and gets a cause that its class dropped", () => {
  const result = evaluate(`
    class Lost extends Error { constructor(message) { super(message); } }
    const inner = through({ name: "f", as: Lost }, "text");
    const outer = await fnwrap.contextAsync({ name: "g", as: Lost }, {}, async () => { throw inner; }).catch((e) => e);
    return [outer === inner, outer instanceof Lost, outer.message, outer.cause, Object.keys(outer), fnwrap.contextOf(outer)];`);
  expect(result).toEqual([true, true, "in f(n = 1)", "text", [], ["in g()"]]);
});

test("Error makes a bounded chain of causes", () => {
  const result = evaluate(`
    const first = new Error("no");
    let error = first, links = 0;
    for (let i = 0; i < 100; i++) error = through({ name: "f", as: Error }, error);
    for (; error.cause; error = error.cause) links++;
    return [links, error === first];`);
  expect(result).toEqual([40, true]);
});

test("a class that throws leaves the first error in place", () => {
  const source = `class Picky { constructor() { throw new Error("bad"); } }
    const error = through({ name: "f", as: Picky }, new Error("no"));
    return [error.message, fnwrap.contextOf(error)];`;
  expect(evaluate(source)).toEqual(["no", ["in f(n = 1)"]]);
});

test("control flow is neither converted nor explained", () => {
  const result = evaluate(`
    const redirect = Object.assign(new Error("NEXT_REDIRECT"), { digest: "NEXT_REDIRECT;push;/" });
    return [Promise.resolve(), new Response(), redirect].map((value) =>
      through({ name: "f", as: TypeError }, value) === value && fnwrap.contextOf(through("f", value)));`);
  expect(result).toEqual([[], [], []]);
});

test("an async call in a closure takes two microtasks more, and a plain function's promise is followed on request", () => {
  const result = evaluate(`
    let ticks = 0;
    Promise.resolve().then(() => ticks++).then(() => ticks++).then(() => ticks++).then(() => ticks++);
    await (async () => await fnwrap.contextAsync("quick", {}, async () => {}))();
    const taken = ticks;
    const follow = (followPromises) =>
      fnwrap.context({ name: "f", followPromises }, {}, () => Promise.reject(new Error())).catch(fnwrap.contextOf);
    return [taken, await follow(false), await follow(true)];`);
  expect(result).toEqual([3, [], ["in f()"]]);
});
