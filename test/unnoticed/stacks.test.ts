import { expect, test } from "vitest";
import { beforeAndAfter, STACKS } from "./commands.ts";

const ALL = {
  ...STACKS,
  converted: [["add-context", "--as", "RangeError"]],
  hooks: [["wrap-with", "--context", "./hooks.js#Probe", "--decorator", "./hooks.js#pass"]],
};
const NAMES =
  "console.log(error.stack.match(/(?<=^ +at )(?:async |new )?[\\w.]+(?= \\()/gm).join());";

const ASYNC = `async function query() { await new Promise(setImmediate); throw new RangeError("down"); }
const repository = { async find() { return await query(); } };
const forward = async () => repository.find();
async function service() { await Promise.all([forward()]); }
async function route() { const reply = await service(); return reply; }
try { await route(); } catch (error) { ${NAMES} }
`;

test.each(Object.entries(ALL))("async callers stay in the stack under %s", (_, commands) => {
  const flags = ["--stack-trace-limit=50"];
  const { before, after } = beforeAndAfter("main.js", ASYNC, commands, { flags });
  const callers = (text) => text.match(/async (?:Object.find|service|route)/g);
  expect(callers(before)).toHaveLength(3);
  expect(callers(after)).toEqual(callers(before));
});

const SYNC = `const check = (n) => n.toFixed(101);
class Price { constructor(n) { n = +n; check(n); } static of(n) { return new Price(n); } }
function* prices(list) { for (const n of list) yield Price.of(n); }
const cart = { get total() { return [...prices([1])]; } };
function pay() { return [0].map(function each() { return cart.total; }); }
try { pay(); } catch (error) { ${NAMES} }
`;

test.each([SYNC, ASYNC])("add-context leaves a stack's frames as they were", (source) => {
  const { before, after } = beforeAndAfter("main.js", source, STACKS.context);
  expect(before.split(",").length).toBeGreaterThan(3);
  expect(after).toBe(before);
});

test("a promise that an async function returns gets context once, also through a trace", () => {
  const source = `const fail = () => Promise.reject(new Error("no"));
async function direct() { try { return fail(); } catch { return "caught"; } }
const lazy = async () => ({ then: (_, reject) => reject(new Error("no")) });
for (const f of [direct, lazy]) await f().catch((error) => console.log(error.stack.match(/context.*/g)));
`;
  for (const commands of [[["add-context"]], STACKS.stacked]) {
    expect(beforeAndAfter("main.js", source, commands).after).toBe(
      "[ 'context: in direct()' ]\n[ 'context: in lazy()' ]\n",
    );
  }
});

const RENAMED = `function open(make) { throw make(); }
function first(make, change) {
  try { open(make); } catch (error) { change(error); throw error; }
}
// fnwrap-ignore
const cases = [
  [() => new Error("closed"), (error) => (error.message = "a.json: $& " + error.message)],
  [() => new Error(), (error) => (error.message = "late")],
  [() => new Error("gone"), (error) => (error.message = "")],
  [() => new TypeError("odd"), (error) => (error.name = "InputError")],
  [() => new Error("seen"), (error) => (error.stack, (error.message = "too late"))],
  [() => { const error = new Error("read"); error.stack; return error; }, (error) => (error.message = "too late")],
  [() => new Error("frozen"), (error) => Object.freeze(error)],
  [() => new Error("own"), (error) => (error.stack = "mine")],
];
for (const [make, change] of cases) {
  try { first(make, change); } catch (error) {
    console.log(error.stack.split("\\n")[0], Object.keys(error), Object.hasOwn(error, "message"));
    if (process.env.CONTEXT) console.log(error.stack.match(/context: in \\w+/g).length);
  }
}
`;

test("a stack's first line is as it would have been, with the context below", () => {
  const { before, after } = beforeAndAfter("main.js", RENAMED, STACKS.context);
  expect(before).toContain("Error: a.json: $& closed");
  expect(after).toBe(before);
  const counting = RENAMED.replace("process.env.CONTEXT", "/context/.test(error.stack)");
  const counts = beforeAndAfter("main.js", counting, STACKS.context).after.match(/^\d+$/gm);
  expect(counts.join("")).toBe("22222212");
});

test.each([
  [6000, ["add-context"]],
  [2000, ["add-trace"]],
  [2000, ["add-logfn"]],
  [2000, ["wrap-with", "--post", "void $ret;", "--context", "./hooks.js#Probe"]],
  [2000, ["wrap-with", "--decorator", "./hooks.js#pass"]],
])("recursion goes %i deep under %j, and an overflow can be caught", (depth, command) => {
  const source = `function down(n) { return n === 0 ? 0 : down(n - 1) + 1; }
async function sink() { return 1 + (await sink()); }
console.log(down(${depth}), await sink().catch((error) => error.name));
`;
  expect(beforeAndAfter("main.js", source, [command]).after).toBe(`${depth} RangeError\n`);
});
