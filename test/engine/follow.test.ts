import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Work } from "../../src/engine/add.ts";
import { matchLayers } from "../../src/engine/decide/freshness.ts";
import { Subject } from "../../src/engine/decide/subject.ts";
import { byCommand, recoverLayers } from "../../src/engine/forms/recover.ts";
import { listWrappers, surveyOf } from "../../src/engine/index.ts";
import { addTrace } from "../../src/transforms/add-trace.ts";
import { repository } from "../support/project.ts";
import { rewrite } from "../support/rewrite.ts";

const ADD = "export function add(a: number, b: number): number {\n  return a + b;\n}\n";
const IMPORT = 'import * as fnwrap from "fnwrap/runtime";\n';
const trace = (text: string) => rewrite("add-trace", text);
const madeAsync = (text: string) => text.replace("function", "async function");

describe("a wrapper is written anew", () => {
  test.each([
    ["a new return type", ADD, "): number {", "): number[] {"],
    ["a first result", "function f() {\n  g();\n}\n", "g();", "return g();"],
    ["a first call of itself", "function f(n) {\n  return n;\n}\n", "return n;", "return f(n);"],
    [
      "a body for an empty constructor",
      "class A {\n  constructor() {\n    //\n  }\n}\n",
      "//\n",
      "g();\n",
    ],
    ["code after a hook's last exit", "function useA() {\n  useB();\n}\n", /\n\}\n$/, "\n  g();$&"],
    [
      "a new type for a hook's result",
      "function useA(): [A] {\n  return [useB()];\n}\n",
      "(): [A]",
      "(): [B]",
    ],
  ])("after %s", (_, source, from, to) => {
    const edited = trace(source).code.replace(from, to);
    expect(trace(edited).code).not.toBe(edited);
    expect(trace(edited).code).toBe(trace(source.replace(from, to)).code);
  });

  test("when there is a this for --mutations to watch", () => {
    const watched = (text: string) => rewrite("add-trace", text, { mutations: true }).code;
    const source = "class A {\n  f(): void {\n    g();\n  }\n}\n";
    const edit = (text: string) => text.replace("g();", "this.n++;");
    expect(watched(edit(watched(source)))).toBe(watched(edit(source)));
  });

  test("when its file has moved", () => {
    const options = { message: "in {file}" };
    const { code } = rewrite("add-context", ADD, options);
    expect(rewrite("add-context", code, options, { path: "sum.ts" }).code).toContain('"sum.ts"');
  });

  test("with the layers of other commands, which keep their places", () => {
    const stack = (text: string) =>
      rewrite("wrap-with", trace(rewrite("add-logfn", text).code).code, {
        decorator: "hooks#retry(3)",
        post: "say()",
      }).code;
    const edit = (text: string) => madeAsync(text).replace("a + b", "(await a) + b");
    expect(trace(edit(stack(ADD))).code).toBe(stack(edit(ADD)));
  });

  test("and another command's message follows an editor's rename", () => {
    const { code } = trace(rewrite("add-context", ADD, { message: "adding {a}" }).code);
    const edited = code
      .replace("(a:", "(x:")
      .replace("a + b", "x + b")
      .replace(/(?<=\{ )a\b/g, "a: x");
    expect(trace(edited).code).toContain('message: "adding {x}" }, { x }');
  });
});

describe("a wrapper goes, with its imports", () => {
  test.each([
    ["missing-parameter", "add-context", { message: "{a}" }, ADD, /(?<=\()a(?=:)/, "x"],
    [
      "not-async",
      "wrap-with",
      { asyncContext: "db#Tx" },
      madeAsync(ADD),
      "async function",
      "function",
    ],
    ["needs-closure", "wrap-with", { decorator: "hooks#retry" }, ADD, "function", "function*"],
  ])("for %s", (code, command, options, source, from, to) => {
    const result = rewrite(
      command,
      rewrite(command, source, options).code.replace(from, to),
      options,
    );
    expect(result).toMatchObject({ code: source.replace(from, to), skipped: [{ code }] });
  });
});

describe("someone's work stays", () => {
  const logfn = (text: string) => rewrite("add-logfn", text, { post: "{ret}", if: "ret > 1" });
  const context = (text: string) => rewrite("add-context", text);
  const generator = "function* f(a?: string) {\n  a ??= g();\n  yield () => a;\n}\n";
  test.each([
    [
      "in the arguments",
      trace,
      trace(ADD).code.replace("b }", "b, at: now() }").replace("add(", "sum("),
    ],
    ["in a condition", logfn, logfn(ADD).code.replace("> 1", "> 2")],
    [
      "in a layer further out",
      context,
      trace(context(ADD).code).code.replace("b }", "b: b.c }").replace("add(", "sum("),
    ],
    [
      "in a copy that was not renamed",
      trace,
      trace(generator).code.replace("(a?", "(b?").replace("{ a }", "{ a: b }"),
    ],
  ])("%s", (_, command, text) => {
    expect(command(text)).toMatchObject({ code: text, skipped: [{ code: "edited" }] });
  });
});

describe("the syntax check", () => {
  const awaiting = trace(ADD).code.replace("a + b", "await a");

  test("lets status read a function that became async", () => {
    const { wrappers } = listWrappers(madeAsync(awaiting), { path: "a.ts" });
    expect(wrappers).toMatchObject([{ name: "add", kinds: ["trace"] }]);
  });

  test.each([
    ["await in a function that is not async", awaiting],
    ["await in the user's own callback", madeAsync(awaiting).replace("await a", "() => await a")],
    [
      "yield in a function that is only async",
      madeAsync(awaiting).replace("await a", "yield { a }"),
    ],
    ["a call that only looks like ours", madeAsync(awaiting).replace(IMPORT, "")],
    ["another fault beside it", `${madeAsync(awaiting)}let = = 1;\n`],
  ])("still refuses %s", (_, text) => {
    for (const command of ["unwrap", "add-trace"]) {
      expect(() => rewrite(command, text)).toThrow(/^input\.ts:\d+:\d+: /);
    }
  });
});

describe("an older form that serves stays", () => {
  const root = path.join(repository, "test/frozen/source");
  const samples = fs
    .readdirSync(root)
    .flatMap((format) =>
      ["indented", "keep-lines"].flatMap((layout) =>
        ["main.ts", "script.cjs"].map((name) => [format, layout, name]),
      ),
    );

  test.each(samples)("in %s/%s/%s", (format, layout, name) => {
    const text = fs.readFileSync(path.join(root, format, layout, name), "utf8");
    const found = surveyOf(text, { path: name });
    const states = found.functions.flatMap((fn) => {
      const subject = new Subject(fn, found, undefined, false);
      const layers = byCommand(fn.layers).map((it) => recoverLayers(found.source, it, subject));
      return layers
        .flatMap((it) => matchLayers(found, fn, it))
        .map(({ state }) => `${fn.name} ${state}`);
    });
    expect(states.length).toBeGreaterThan(0);
    expect(states.filter((state) => !state.endsWith(" current"))).toEqual([]);
  });

  test.each([
    [
      "a copied parameter",
      "class A extends B { constructor(p) { p ??= 1; super(p); g(() => p); } }",
    ],
    ["an await", "defineNuxtPlugin(async function start() {});"],
  ])("and %s of ours is not taken for the user's", (_, source) => {
    const found = surveyOf(trace(source).code, { path: "a.ts" });
    const work = new Work(found, addTrace.prepare({}).request);
    work.additionFor(found.functions[0]);
    expect([found.functions[0].layers.length, work.renewals]).toEqual([1, []]);
  });

  test("around a literal that would be wrapped in place today", () => {
    const text = `${IMPORT}make({ get: () => fnwrap.trace("get", {}, () => 1) });\n`;
    expect(trace(text).code).toBe(text);
  });
});
