import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { serve } from "../support/browser.ts";
import { type Call, line, openTrace, traceOf } from "./page-support.ts";

const MARKUP = "</script><!--<script><img src=x onerror=alert(1)>&amp;$&";

test("markup and control characters in a trace stay text", async (context) => {
  const hostile = `${MARKUP}\u2028\u202e\0`;
  const shown = `${MARKUP}\\u2028\\u202e\\u0000`;
  const call = { name: hostile, args: hostile, value: hostile, threw: true, start: 0, end: 9 };
  const view = await openTrace(context, traceOf([call]), "&lt;$&.jsonl");
  expect(await view.page.title()).toBe("&lt;$&.jsonl");
  expect(await view.texts("#error-list :is(.name, .ending)")).toEqual([shown, shown]);
  expect(await view.texts(".row :is(.name, .args, .ending)")).toEqual([
    shown,
    `(${shown})`,
    `threw ${shown}`,
  ]);
  expect(await view.search("<img src")).toBe("1 of 1");
  expect(await view.texts("#details :is(h2, pre)")).toEqual([shown, shown, shown]);
  await view.page.mouse.move(...(await view.pointAt(0.5, 0)));
  expect(await view.text("#tip b")).toBe(shown);
  await view.page.click("#functions-tab");
  expect(await view.text("#functions td:first-child")).toBe(shown);
  expect(await view.page.locator("img").count()).toBe(0);
  expect(view.logged).toEqual([]);
  expect(view.requests).toEqual([view.url]);
});

test("the page's policy refuses a request and a script that is not its own", async (context) => {
  const server = await serve(new Project({ "index.html": "reached" }).dir);
  const { page } = await openTrace(context, traceOf([{ name: "f", start: 0, end: 1 }]));
  const request = `fetch("${server}", { mode: "no-cors" }).then(() => "sent", () => "refused")`;
  expect(await page.evaluate(request)).toBe("refused");
  await page.evaluate(`document.body.append(
    Object.assign(document.createElement("script"), { textContent: "document.title = 'ran'" }))`);
  expect(await page.title()).toBe("trace.jsonl");
});

test("past 100,000 calls it keeps the error and says what it left out", async (context) => {
  const calls: Call[] = Array.from({ length: 100_500 }, (_, n) => ({
    name: "step",
    args: `n = ${n}`,
    start: n * 10,
    end: n * 10 + 5,
  }));
  // The shortest calls are the first to go, but for the error, its callee and the call before it.
  const brief = (name: string, ...callees: Call[]) => ({ name, start: 2e6, end: 2e6, callees });
  const failure = { ...brief("fail", brief("check")), threw: true, value: "Error: late" };
  calls.push(brief("last", brief("prepare"), failure));
  const view = await openTrace(context, traceOf(calls));
  expect(await view.text("#notice")).toMatch(/^Left out: 504 of 100,504 calls\. /);
  expect((await view.rows()).length).toBeLessThan(50);
  await view.press("e");
  expect((await view.rows()).slice(-4)).toEqual(["last", "prepare", "fail", "check"]);
  expect(await view.search("n = 54321")).toBe("1 of 1");
  expect(await view.selected()).toBe("step\n(n = 54321)");
  await view.page.click("#functions-tab");
  expect((await view.texts("#functions td")).slice(0, 2)).toEqual(["step", "100,500"]);
});

test("values that outgrow memory come back whole, and a huge one is cut", async (context) => {
  const calls = Array.from({ length: 400 }, (_, n) => ({
    name: "read",
    args: `n = ${n};`,
    value: `${n} `.padEnd(n === 399 ? 150_000 : 30_000, "é"),
    start: n,
    end: n,
  }));
  const view = await openTrace(context, traceOf(calls));
  expect(await view.text("#notice")).toBe("Long values are cut in 1 call.");
  await view.search("n = 5;");
  expect(await view.texts("#details pre")).toEqual(["n = 5;", calls[5].value]);
  await view.search("n = 399;");
  expect(await view.text("#details")).toMatch(/é… \(50008 more characters left out\)/);
});

test("deep recursion keeps its innermost call in sight", async (context) => {
  const depth = 20_000;
  const enter = (_: unknown, n: number) =>
    line({ event: "enter", id: n + 1, parent: n, name: "down", args: `n = ${n}` });
  const view = await openTrace(context, Array.from({ length: depth }, enter).join(""));
  await view.press("u");
  expect(await view.selected()).toBe("down\n(n = 19999)");
  const { x } = await view.page.locator(".row[aria-selected=true] .name").boundingBox();
  expect(x).toBeLessThan(640);
  expect((await view.texts("#details li")).at(-1)).toBe("and 19,949 more");
});

test("a trace without calls says which lines the page lacks", async (context) => {
  const log = line({ event: "log", parent: 0, name: "f", level: "info", text: "hello" });
  const view = await openTrace(context, `${line({ event: "dropped", lines: 12 })}${log}{"v":1,"wr`);
  await view.press("e", "ArrowDown", "End", "z", "w", "f");
  expect(await view.text("#totals")).toBe("0 calls");
  expect(await view.text("#notice")).toBe(
    "1 line of the trace could not be read. FNWRAP=on-error dropped 12 earlier lines. " +
      "The page shows calls only, not the 1 log line of the trace.",
  );
});
