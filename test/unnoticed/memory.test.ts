import { expect, test } from "vitest";
import { beforeAndAfter, QUIET, STACKS } from "./commands.ts";

/** Each case is given a value that it must let go of. What it gives back stays alive. */
const program = (cases) => `const never = new Promise(() => {});
${cases.map(([, code]) => code).join("\n")}
const held = [never];
const watched = [];
// fnwrap-ignore
const starts = [${cases.map(([start]) => `(value) => ${start}`).join(", ")}];
// fnwrap-ignore
async function start(begin) {
  const value = Object.assign(new Shelf(), { length: 3 });
  watched.push(new WeakRef(value));
  held.push(await begin(value));
}
for (const begin of starts) await start(begin);
await new Promise(setImmediate);
gc();
console.log(watched.map((it, i) => \`\${i} \${it.deref() ? "kept" : "freed"}\`).join("\\n"), held.length);
`;

const CALLBACKS = [
  ["sizer(value)", "function sizer(list) { const { length } = list; return () => length; }"],
  ["pair(value, 1)", "const pair = (list, n) => ({ size: list.length, next: () => n + 1 });"],
  ["inner({ list: value })", "function inner({ list }) { const n = list.length; return () => n; }"],
  [
    "later(value)",
    "async function later(list) { const n = list.length; await 0; return () => n; }",
  ],
  ["first(value)", "function first() { const n = arguments[0].length; return () => n; }"],
  [
    "value.sizer()",
    `class Base { size() { return this.length; } }
class Shelf extends Base {
  sizer() { const n = this.length; return () => n; }
  async later() { await 0; const n = this.length; return () => n; }
  inherited() { const n = super.size(); return () => n; }
}`,
  ],
  ["value.later()", ""],
  ["value.inherited()", ""],
];

const SUSPENDED = [
  [
    "[waits(value)]",
    "async function waits(list) { const n = list.length; list = null; await never; return n; }",
  ],
  [
    "[hands(value)]",
    "async function hands(list) { list = [list.length]; await never; return sizer(list); }",
  ],
  [
    "((it) => (it.next(), it))(steps(value))",
    "function* steps(list) { const n = list.length; list = null; yield n; return n; }",
  ],
];

function expectFreed(cases, commands, env = QUIET) {
  const { before, after, skipped } = beforeAndAfter("main.js", program(cases), commands, {
    flags: ["--expose-gc"],
    env,
  });
  expect(before).not.toContain("kept");
  expect(skipped).toEqual([]);
  expect(after).toBe(before);
}

test.each(Object.entries(STACKS))("%s keeps nothing alive", (_, commands) => {
  expectFreed([...CALLBACKS, ...SUSPENDED], commands);
});

test("nor does a trace that is off", () => {
  expectFreed([...CALLBACKS, ...SUSPENDED], STACKS.trace, { FNWRAP: "off" });
});

test("nor do hooks, once the call has ended", () => {
  expectFreed(CALLBACKS, [["wrap-with", "--context", "./hooks.js#Probe"]]);
  const plain = CALLBACKS.filter(([start]) => !/first|inherited/.test(start));
  expectFreed(plain, [["wrap-with", "--decorator", "./hooks.js#pass"]]);
});

test("context shows an argument as it was passed, or says that it is gone", () => {
  const source = `function trim(text) { text = text.trim(); throw new Error("no"); }
async function send(rows) { rows = null; await new Promise(setImmediate); gc(); throw new Error("no"); }
const kept = [2];
// fnwrap-ignore
const show = (error) => console.log(error.stack.match(/context: .*/)?.[0]);
try { trim(" a "); } catch (error) { show(error); }
await send([1]).catch(show);
await send(kept).catch(show);
console.log(kept);
`;
  const { after } = beforeAndAfter("main.js", source, STACKS.context, { flags: ["--expose-gc"] });
  expect(after).toBe(`context: in trim(text = " a ")
context: in send(rows = "[freed]")
context: in send(rows = [2])
[ 2 ]
`);
});
