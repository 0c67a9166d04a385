import { expect, test } from "vitest";
import { lines, Project, tsconfig } from "../support/project.ts";
import { rewrite } from "../support/rewrite.ts";

const traced = (source: string, path = "input.ts") =>
  rewrite("add-trace", source, { mutations: true, anonymous: true }, { path }).code;

test.each([
  ["a method", "class A { m() { this.n++; } }", 1],
  ["a static method", "class A { static m() { this.n++; } }", 1],
  ["accessors", "const a = { get n() { return this.m; }, set n(v) { this.m = v; } };", 2],
  ["a generator", "class A { *m() { yield this.n++; } }", 1],
  ["an async method", "class A { async m() { await this.n++; } }", 1],
  ["a function", "A.prototype.m = function () { this.n++; };", 1],
  ["a field", "class A { m = () => this.n++; }", 1],
  ["a call of super", "class A extends B { m() { super.m(); } }", 1],
  ["a method, but not its callback", "class A { m(a) { a.map(() => this.n++); } }", 1],
  ["an inner function only", "function f() { return function () { this.n++; }; }", 1],
  ["a declared this", "function f(this: A) {\n  // @ts-ignore\n  this.n++;\n}", 1],
  ["no use", "class A { m(): this { return a.this ?? ('this' as this); } }", 0],
  ["an inner class", "function f() { return class { n = this.m; }; }", 0],
  ["a constructor", "class A { constructor() { this.n = 1; } }", 0],
  ["the dead zone", "class A extends B { constructor() { super((a) => a && this.n); } }", 0],
  ["a silenced this", "function f() {\n  // @ts-expect-error\n  this.n++;\n}", 0],
])("passing this: %s", (_, source, count) => {
  const code = traced(source);
  expect(code).toContain("mutations: true");
  expect(code.split("{ this: this").length - 1).toBe(count);
  expect(traced(code)).toBe(code);
  expect(rewrite("unwrap", code).code).toBe(source);
});

test("the closure stays an arrow", () => {
  expect(traced("class A { m(a) { this.n = a; } }")).toContain(
    'fnwrap.trace({ name: "A.m", mutations: true }, { this: this, a }, (): void => {',
  );
});

test("a function with no exit line is left without the option", () => {
  expect(traced("class A { constructor() { this.n = $state(1); } }", "a.svelte.ts")).toContain(
    'fnwrap.traceEntry("A.constructor", {})',
  );
});

test("the option can be added to a trace, and taken from it", () => {
  const source = "class A { m() { this.n++; } }";
  const plain = rewrite("add-trace", source).code;
  expect(traced(plain)).toBe(traced(source));
  expect(rewrite("add-trace", traced(source)).code).toBe(plain);
});

const CART = `class Cart {
  total = 0;
  add(log: string[], item: { name: string }) {
    this.total += 8;
    log.push(item.name);
  }
  size() {
    return this.total;
  }
  clear = () => (this.total = 0);
  set price(price: number) {
    this.total = price;
  }
  *count() {
    yield ++this.total;
  }
  async pay() {
    await null;
    this.total = -1;
  }
  isFree(price: number | null) {
    return price === null;
  }
  fail() {
    this.total = 5;
    throw new Error("no");
  }
}
function reset(this: Cart, to: number) {
  this.total = to;
}
const cart = new Cart();
cart.add([], { name: "tea" });
cart.size();
cart.clear();
cart.price = 2;
[...cart.count()];
await cart.pay();
reset.call(cart, 4);
try {
  cart.fail();
} catch {}
export {};
`;

test("each form compiles, and says what changed", () => {
  const project = new Project({ "src/main.ts": CART });
  const before = project.snapshot();
  project.fnwrap("add-trace", "src", "--mutations");
  project.tsc();
  const exits = lines(project.node(["dist/main.js"]).err).filter((line) => line[1] !== "+");
  expect(exits.map((line) => /Cart\.\w+|reset/.exec(line)![0])).toHaveLength(8);
  expect(exits[0]).toMatch(
    /^\[-\] Exiting Cart\.add = undefined; changed this = Cart \{ total: 8, .* \}, log = \["tea"\]$/,
  );
  expect(exits[1]).toBe("[-] Exiting Cart.size = 8");
  const totals = exits
    .slice(2)
    .map((line) => /; changed this = Cart \{ total: (-?\d)/.exec(line)?.[1]);
  expect(totals).toEqual(["0", "2", "3", "-1", "4", "5"]);
  project.fnwrap("unwrap", "src");
  expect(project.snapshot()).toEqual(before);
});

test("types that are inferred through this stay as they were", () => {
  const project = new Project({
    "tsconfig.json": tsconfig({ declaration: true }),
    "src/main.ts": `declare function define<D, C extends Record<string, () => unknown>, M>(
  options: { data: D; computed: C; methods: M } & ThisType<D & M & { [K in keyof C]: ReturnType<C[K]> }>,
): [D, C, M];
export const store = define({
  data: { n: 1 },
  computed: {
    one() { void this.n; return 1; },
    none() { this.n++; },
    async later() { this.n++; },
  },
  methods: { add() { this.n++; }, twice() { this.add(); this.add(); } },
});
export const counter = {
  n: 0,
  add() { this.n++; },
  get next() { return this.n + 1; },
};
export class Chain<T> {
  items: T[] = [];
  add(item: T) { this.items.push(item); return this; }
  copy(): this { return this; }
  has(): this is { items: [T] } { return this.items.length > 0; }
  last = () => this.items.at(-1);
}
`,
  });
  project.tsc();
  const declared = project.read("dist/main.d.ts");
  project.fnwrap("add-trace", "src", "--mutations");
  expect(project.read("src/main.ts").match(/this: this/g)).toHaveLength(9);
  project.tsc();
  expect(project.read("dist/main.d.ts")).toBe(declared);
});

test("run records the change, and --chrome has it", () => {
  const project = new Project({ "main.js": "function add(log) { log.push(1); }\nadd([]);\n" });
  const env = { FNWRAP_OUT: "trace.jsonl" };
  project.try(["run", "main.js", "--mutations", "--", process.execPath, "main.js"], { env });
  project.fnwrap("report", "trace.jsonl", "--chrome", "chrome.json");
  const { traceEvents } = JSON.parse(project.read("chrome.json"));
  expect(traceEvents.at(-1).args).toEqual({
    arguments: "log = []",
    result: "undefined",
    changed: "log = [1]",
    file: "main.js",
    line: 1,
  });
});
