import { logger } from /* fnwrap */ "./hooks.js"; import { AppError } from /* fnwrap */ "./hooks.js"; import { Slow } from /* fnwrap */ "./hooks.js"; import { Span, loud, say, ticket } from /* fnwrap */ "./hooks.js"; import * as fnwrap from "./fnwrap.runtime.js"; import "./script.cjs";

class Base {
  constructor(readonly id: number) { const traceCall = fnwrap.traceStart("Base.constructor", { id }); try { fnwrap.contextStart("Base.constructor", { id }).end();} catch (error) { throw traceCall.threw(error); } finally { traceCall.end(); } }
}

class Item extends Base {
  #count = 0;

  constructor(id: number) {
    super(id); const traceCall = fnwrap.traceStart("Item.constructor", { id }); try { const logfnCall = fnwrap.logfnStart({ name: "Item.constructor", post: "{fn} gave {ret}", when: (ret) => ret !== undefined, level: "debug", logger, seal: "s5yqj5" }, {}); try { const wrapCall = fnwrap.wrapStart({ name: "Item.constructor", file: "main.ts", context: Span }, { id }); try { const contextCall = fnwrap.contextStart("Item.constructor", { id }); try {
    if (id === 0) return;
    this.#count = id;
  } catch (error) { throw contextCall.threw(error); } finally { contextCall.end(); } } catch (error) { throw wrapCall.threw(error); } finally { wrapCall.end(); } } catch (error) { throw logfnCall.threw(error); } finally { logfnCall.end(); } } catch (error) { throw traceCall.threw(error); } finally { traceCall.end(); } }

  get count() { return fnwrap.trace("Item.count", {}, () => { return fnwrap.context("Item.count", {}, () => {
    return this.#count;
  }); }); }

  set count(value) { fnwrap.trace("Item.count", { value }, () => { fnwrap.context("Item.count", { value }, () => {
    this.#count = value;
  }); }); }
}

function add(a: number, b: number): number { return fnwrap.trace("add", { a, b }, (): number => { return fnwrap.logfn({ name: "add", post: "{fn} gave {ret}", when: (ret) => ret !== undefined, level: "debug", logger, seal: "s5yqj5" }, {}, (): number => { /* fnwrap:enter 24oqfa */ say("enter"); /* fnwrap:end */ return fnwrap.wrap({ name: "add", onExit: () => say("exit"), seal: "4n7z0r" }, {}, (): number => { /* fnwrap:pre cautqx */ say("pre"); /* fnwrap:end */ return fnwrap.wrap({ name: "add", file: "main.ts", context: Span, wrapper: ticket, decorator: loud, bind: "state", seal: "0fkxr4" }, { a, b }, ({ state }): number => { /* fnwrap:bind y9c2dq */ void state; /* fnwrap:end */ /* fnwrap:prologue sad1jw */ say(`prologue ${state}`); /* fnwrap:end */ return fnwrap.context("add", { a, b }, (): number => {
  return a + b;
}); }, ($ret) => { say(`post ${"add"} ${$ret}`); }); }); }); }); }

const double = (n: number) => { /* fnwrap:expression */ return fnwrap.trace("double", { n }, () => { /* fnwrap:pre 14ffvn */ console.error("double", { n }); /* fnwrap:end */ return fnwrap.context("double", { n }, () => n * 2); }); };

const pair = (n: number) => { /* fnwrap:expression */ return fnwrap.trace("pair", { n }, () => { fnwrap.logfnEntry({ name: "pair", pre: "call {count} of {fn} in {file}", file: "main.ts" }, {}); return fnwrap.context("pair", { n }, () => ({ n })); }); };

const isText = (value: unknown) => { /* fnwrap:expression */ const traceCall = fnwrap.traceStart("isText", { value }); try { const contextCall = fnwrap.contextStart("isText", { value }); try { return (traceCall.result = (contextCall.result = typeof value === "string")); } catch (error) { throw contextCall.threw(error); } finally { contextCall.end(); } } catch (error) { throw traceCall.threw(error); } finally { traceCall.end(); } };

function empty() { return fnwrap.trace("empty", {}, (): void => { return fnwrap.context("empty", {}, (): void => {}); }); }

function greet(name?: string) { return fnwrap.trace({ name: "greet", prefixEnter: ">", prefixExit: "<", formatEnter: "{name}", formatExit: "{ret:?}", pretty: true, followPromises: true, redact: false }, { name }, ({ name }) => { return fnwrap.context("greet", { name }, ({ name }) => {
  name ??= "you";
  return ["Hi"].map((word) => word + name.toUpperCase());
}); }); }

function gcd(a: number, b: number) { return fnwrap.trace("gcd", { a, b }, () => { return fnwrap.context("gcd", { a, b }, () => {
  if (b === 0) return a;
  return fnwrap.recur(gcd)(b, a % b);
}); }); }

function last<T>(items: T[]) { return fnwrap.trace("last", { items }, () => { return fnwrap.context("last", { items }, () => {
  if (items.length === 1) return items[0];
  return fnwrap.recurGeneric(last)(items.slice(1));
}); }); }

function* range(end: number) { const traceCall = fnwrap.traceGenerator("range", { end }); try { const logfnCall = fnwrap.logfnGenerator({ name: "range", post: "{fn} gave {ret}", when: (ret) => ret !== undefined, level: "debug", logger, seal: "s5yqj5" }, {}); try { const wrapCall = fnwrap.wrapGenerator({ name: "range", file: "main.ts", context: Span }, { end }); try { const contextCall = fnwrap.contextGenerator("range", { end }); try {
  for (let i = 0; i < end; i++) yield i;
  return (traceCall.result = (logfnCall.result = (wrapCall.result = (contextCall.result = end))));
} catch (error) { throw contextCall.threw(error); } finally { contextCall.end(); } } catch (error) { throw wrapCall.threw(error); } finally { wrapCall.end(); } } catch (error) { throw logfnCall.threw(error); } finally { logfnCall.end(); } } catch (error) { throw traceCall.threw(error); } finally { traceCall.end(); } }

async function load(id: number): Promise<string> { return await fnwrap.traceAsync("load", { id }, async (): Promise<string> => { return await fnwrap.logfnAsync({ name: "load", post: "{fn} gave {ret}", when: (ret) => ret !== undefined, level: "debug", logger, seal: "s5yqj5" }, {}, async (): Promise<string> => { /* fnwrap:enter 24oqfa */ say("enter"); /* fnwrap:end */ return await fnwrap.wrapAsync({ name: "load", onExit: () => say("exit"), seal: "4n7z0r" }, {}, async (): Promise<string> => { /* fnwrap:pre cautqx */ say("pre"); /* fnwrap:end */ return await fnwrap.wrapAsync({ name: "load", file: "main.ts", context: Span, wrapper: ticket, decorator: loud, bind: "state", seal: "ij5scx" }, { id }, async ({ state }): Promise<string> => { /* fnwrap:bind y9c2dq */ void state; /* fnwrap:end */ /* fnwrap:prologue sad1jw */ say(`prologue ${state}`); /* fnwrap:end */ return await fnwrap.contextAsync("load", { id }, async (): Promise<string> => {
  return `item ${await id}`;
}); }, ($ret) => { say(`post ${"load"} ${$ret}`); }); }); }); }); }

const later = async (id: number) => await fnwrap.traceAsync("later", { id }, async () => await fnwrap.wrapAsync({ name: "later", file: "main.ts", asyncContext: Slow }, { id }, async () => await fnwrap.contextAsync("later", { id }, async () => load(id))));

function useLabel({ text }: { text: string }) { fnwrap.traceEntry("useLabel", { text }); fnwrap.logfnEntry({ name: "useLabel", pre: "call {count} of {fn} in {file}", file: "main.ts" }, {});
  return useState(text);
}

const useState = String;

function fail(reason: string): never { return fnwrap.trace("fail", { reason }, (): never => { return fnwrap.logfn({ name: "fail", onError: "failed with {err}" }, {}, (): never => { return fnwrap.context({ name: "fail", message: "failing {reason:?}", as: AppError }, { reason }, (): never => { return fnwrap.context("fail", { reason }, (): never => {
  throw new RangeError(reason);
}); }); }); }); }

const item = new Item(3);
item.count += add(1, 2);
console.log(item.count, double(2), pair(1), isText(1), empty(), greet(), gcd(4, 2), last([1, 2]));
console.log([...range(2)], await later(7), useLabel({ text: "x" }));
try {
  fail("no");
} catch (error) {
  console.log(String(error));
}
