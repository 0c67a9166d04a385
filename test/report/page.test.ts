import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { type Call, openReport, openTrace, traceOf } from "./page-support.ts";

const RED = "207,40,54,255";
const soldOut = { threw: true, value: "RangeError: no soup" };
const SHOP: Call[] = [
  {
    name: "checkout",
    start: 0,
    end: 1000,
    value: "8",
    callees: [
      { name: "price", start: 100, end: 300, args: 'item = "tea"', value: "8" },
      {
        name: "price",
        start: 400,
        end: 800,
        args: 'item = "soup"',
        ...soldOut,
        callees: [{ name: "stock", start: 500, end: 700, args: "shelf = 3", ...soldOut }],
      },
    ],
  },
  { name: "pay", start: 1500, end: 2000, threw: true, value: "Error: declined" },
];
const shop = traceOf(SHOP);

test("a real run shows its values, its error and the call it died in", async (context) => {
  const project = new Project({
    "main.js": `function half(n) { if (n % 2) throw new RangeError(n + " is odd"); return n / 2; }
function quit(code) { process.exit(code); }
function main() { half(4); try { half(3); } catch { quit(0); } }
main();\n`,
  });
  const env = { FNWRAP_OUT: project.path("trace.jsonl") };
  expect(project.try(["run", "main.js", "--", process.execPath, "main.js"], { env }).code).toBe(0);
  const view = await openReport(context, project);
  expect(await view.rows()).toEqual(["main", "half", "half", "quit"]);
  expect(await view.texts(".row .args")).toEqual(["()", "(n = 4)", "(n = 3)", "(code = 0)"]);
  expect(await view.texts(".row .ending")).toEqual([
    "unfinished",
    "→ 2",
    "threw RangeError: 3 is odd",
    "unfinished",
  ]);
  await view.press("u");
  expect(await view.selected()).toBe("quit\n(code = 0)");
  expect(await view.text("#unfinished output")).toBe("unfinished 1 of 1");
});

test("what a call changed stands beside its result, and is searched", async (context) => {
  const view = await openTrace(
    context,
    traceOf([
      { name: "add", start: 0, end: 1, changed: 'log = ["<b>tea"]' },
      { name: "pay", start: 2, end: 3, ...soldOut, changed: "this = Cart {}" },
    ]),
  );
  expect(await view.texts(".row .ending")).toEqual([
    '→ undefined; changed log = ["<b>tea"]',
    "threw RangeError: no soup; changed this = Cart {}",
  ]);
  expect(await view.search("tea")).toBe("1 of 1");
  expect(await view.texts("#details h3")).toEqual(["Result", "Changed"]);
  expect(await view.texts("#details pre")).toEqual(["undefined", 'log = ["<b>tea"]']);
});

test("e goes to where each error began, and opens the way there", async (context) => {
  const view = await openTrace(context, shop);
  expect(await view.text("#errors output")).toBe("2 errors");
  expect(await view.texts("#error-list .name")).toEqual(["stock", "pay"]);
  expect(await view.colourAt(0.3, 2)).toBe(RED);
  expect(await view.colourAt(0.3, 1)).not.toBe(RED);
  await view.page.click("#collapse");
  await view.press("e");
  expect(await view.selected()).toBe("stock\n(shelf = 3)");
  expect(await view.text("#details pre.error")).toBe("RangeError: no soup");
  expect(await view.text(".story")).toBe("The error began here. checkout returned all the same.");
  expect(await view.texts("#details li")).toEqual(['price(item = "soup")', "checkout()"]);
  await view.page.click("#details li button");
  expect(await view.text(".story")).toMatch(/^The error began in stock\./);
  await view.press("e");
  expect(await view.selected()).toBe("pay\n()");
  await view.page.getByRole("button", { name: "all errors" }).click();
  await view.page.click("#error-list button");
  expect(await view.text("#errors output")).toBe("error 1 of 2");
});

test("search finds names, arguments and results in collapsed calls", async (context) => {
  const view = await openTrace(context, shop);
  await view.page.click("#collapse");
  expect(await view.search("SOUP")).toBe("1 of 2");
  expect(await view.selected()).toBe('price\n(item = "soup")');
  await view.press("Enter");
  expect(await view.selected()).toBe("stock\n(shelf = 3)");
  expect(await view.texts("#details mark")).toEqual(["soup"]);
  expect(await view.search("tea")).toBe("1 of 1");
  expect(await view.search("check")).toBe("1 of 1");
  expect(await view.search(".*")).toBe("no match");
  await view.press("Escape", "Escape");
  expect(await view.page.inputValue("#search")).toBe("");
});

test("the tree folds by mouse and by keys", async (context) => {
  const view = await openTrace(context, shop);
  await view.page.click("#call-2 .twist");
  expect(await view.rows()).toEqual(["checkout", "price", "price", "pay"]);
  await view.page.click("#collapse");
  expect(await view.rows()).toEqual(["checkout", "pay"]);
  expect(await view.selected()).toBe("checkout\n()");
  await view.page.focus("#tree");
  await view.press("ArrowRight", "ArrowRight");
  expect(await view.selected()).toBe('price\n(item = "tea")');
  await view.press("ArrowDown", "ArrowLeft", "ArrowLeft");
  expect(await view.rows()).toEqual(["checkout", "pay"]);
  await view.press("*", "End", "ArrowUp");
  expect(await view.selected()).toBe("stock\n(shelf = 3)");
});

test("the timeline zooms, pans and selects", async (context) => {
  const view = await openTrace(context, shop);
  const { mouse } = view.page;
  expect(await view.text("#range")).toBe("all 2 ms");
  expect(await view.page.locator("#window").boundingBox()).toMatchObject({ x: 0, width: 1280 });
  await view.press("w");
  expect(await view.text("#range")).toBe("1 ms from 500 µs");
  await view.press("d");
  expect(await view.text("#range")).toBe("1 ms from 700 µs");
  await view.press("0");
  expect(await view.colourAt(0.42, 2)).not.toBe(RED);
  await mouse.dblclick(...(await view.pointAt(0.3, 2)));
  expect(await view.selected()).toBe("stock\n(shelf = 3)");
  expect(await view.text("#range")).toBe("220 µs from 490 µs");
  await view.press("ArrowUp", "ArrowLeft");
  expect(await view.selected()).toBe('price\n(item = "tea")');

  await view.press("0");
  await mouse.move(...(await view.pointAt(0.25, 0)));
  expect(await view.text("#tip b")).toBe("checkout");
  await mouse.wheel(0, -200);
  await expect.poll(() => view.text("#range"), { timeout: 30_000 }).toBe("1 ms from 250 µs");
  expect(await view.colourAt(0.42, 2)).toBe(RED);
  await mouse.down();
  await mouse.move(...(await view.pointAt(0.5, 0)));
  await mouse.up();
  expect(await view.text("#range")).toBe("1 ms from 0 µs");
});

test("concurrent calls and processes do not cover each other", async (context) => {
  const load = (id: number) => ({ name: "load", args: `id = ${id}`, start: id, end: 900 + id });
  const trace = traceOf([{ name: "all", start: 0, end: 1000, callees: [load(1), load(2)] }]);
  const view = await openTrace(context, trace + traceOf([load(3)], 8));
  expect(await view.texts(".row .tag")).toEqual(["pid 7", "pid 8"]);
  // Lanes 0 and 4 name the processes.
  for (const [lane, id] of [
    [2, 1],
    [3, 2],
    [5, 3],
  ]) {
    await view.page.mouse.click(...(await view.pointAt(0.5, lane)));
    expect(await view.selected()).toBe(`load\n(id = ${id})`);
  }
});

test("overlapping calls and generators are timed as in the table", async (context) => {
  const callees = [
    { name: "items", start: 0, end: 900, kind: "generator" },
    { name: "load", start: 100, end: 400 },
    { name: "load", start: 200, end: 500 },
  ];
  const view = await openTrace(context, traceOf([{ name: "all", start: 0, end: 950, callees }]));
  await view.press("Home");
  expect(await view.texts("#details dd")).toEqual(["950 µs", "550 µs", "0 µs", "pid 7"]);
  await view.press("f");
  expect(await view.texts("#functions td")).toEqual([
    ...["all", "1", "", "950 µs", "550 µs"],
    ...["load", "2", "", "400 µs", "400 µs"],
    ...["items", "1", "", "900 µs", "0 µs"],
  ]);
  await view.page.getByRole("button", { name: "load" }).click();
  expect(await view.text("#matches output")).toBe("1 of 2");
});

test("the theme follows the system until t, and a narrow window shows it all", async (context) => {
  const view = await openTrace(context, shop);
  const ground = () => view.page.evaluate("getComputedStyle(document.body).backgroundColor");
  const lightBar = await view.colourAt(0.3, 0);
  await view.page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(ground, { timeout: 30_000 }).toBe("rgb(20, 23, 28)");
  expect(await view.colourAt(0.3, 0)).not.toBe(lightBar);
  await view.press("t");
  expect(await ground()).toBe("rgb(255, 255, 255)");
  await view.press("?");
  expect(await view.page.isVisible("#help")).toBe(true);
  await view.page.setViewportSize({ width: 360, height: 640 });
  expect(await view.page.evaluate("document.documentElement.scrollWidth")).toBe(360);
});
