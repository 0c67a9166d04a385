import { expect, test } from "vitest";
import { line, openTrace } from "./page-support.ts";
import { enter, exit } from "./traces.ts";

const MARKUP = '</script><img src=x onerror="alert(1)">';
const [a, b] = ["src/a.js", "src/b.js"].map((file) => ({ file, line: 2 }));
const of = (testId: number, test: string) => ({ test, testId });
const verdict = (time: number, test: object, verdict: string) =>
  line({ time, event: "test", ...test, verdict, file: "test/parse.test.js" });

const [reads, rejects, retry, hangs] = [
  of(1, "reads"),
  of(2, MARKUP),
  of(3, MARKUP),
  of(4, "hangs"),
];
const TRACE = [
  enter(0, 1, 0, "suite"),
  enter(10, 2, 1, "parse", { ...a, ...reads }),
  enter(20, 3, 1, "parse", { ...b, ...rejects }),
  enter(25, 4, 3, "check", b),
  exit(30, 4, { event: "throw", value: "Error: late" }),
  exit(35, 2, { event: "throw", value: "Error: early" }),
  exit(40, 3),
  verdict(41, reads, "passed"),
  verdict(42, rejects, "failed"),
  verdict(43, retry, "passed"),
  enter(50, 5, 1, "wait", hangs),
  exit(60, 1),
].join("");

test("calls stand under their tests, the failed first, with their places", async (context) => {
  const { page, texts, text, rows, press, selected } = await openTrace(context, TRACE);
  expect(await text("#totals")).toContain("4 tests, 1 failed");
  expect(await texts(".test-row .verdict")).toEqual(["failed", "unfinished", "passed", "passed"]);
  expect(await texts(".test-row .title")).toEqual([
    MARKUP,
    "hangs",
    "reads",
    `${MARKUP} (2)`,
    "Outside any test",
  ]);
  expect(await page.locator("img").count()).toBe(0);
  expect(await rows()).toEqual(["parse", "check", "wait", "parse", "suite"]);
  expect(await texts(".row .place")).toEqual(["b.js:2", "b.js:2", "a.js:2"]);

  await press("End", "ArrowUp");
  expect(await texts("#details :is(.place, .test)")).toEqual(["src/a.js:2", "passed reads"]);
  await press("Home", "ArrowUp", "ArrowDown", "ArrowDown");
  expect(await selected()).toBe("wait\n()");
});

test("a test filters the tree, the errors and the search", async (context) => {
  const { page, text, rows, search, pointAt } = await openTrace(context, TRACE);
  await page.selectOption("#tests", "failed");
  expect(await rows()).toEqual(["parse", "check"]);
  expect(await text("#errors output")).toBe("1 error");
  expect(await search("parse")).toBe("1 of 1");

  await page.selectOption("#tests", "all");
  await page.click(".test-row:has-text('reads')");
  expect(await rows()).toEqual(["parse"]);
  await page.click("#zoom-all");
  await page.mouse.click(...(await pointAt(0.5, 0)));
  expect(await rows()).toHaveLength(5);
  expect(await page.inputValue("#tests")).toBe("all");
});

test("each namesake has a row, which finds its own calls", async (context) => {
  const { page, texts, text, press, search } = await openTrace(context, TRACE);
  await press("f");
  expect((await texts("tr:has-text('parse') .place")).sort()).toEqual(["src/a.js:2", "src/b.js:2"]);
  await page.click("tr:has-text('src/a.js') button");
  expect(await text("#matches output, #details .place")).toBe("1 of 1\nsrc/a.js:2");
  expect(await search("fn:parse")).toBe("1 of 2");
});

test("a failed test's calls are kept when others are left out", async (context) => {
  const quick = enter(0, 1, 0, "quick", rejects) + exit(0, 1) + verdict(0, rejects, "failed");
  const slow = Array.from(
    { length: 100_001 },
    (_, n) => enter(n, n + 2, 0, "slow") + exit(n + 1, n + 2),
  );
  const { rows } = await openTrace(context, quick + slow.join(""));
  expect((await rows())[0]).toBe("quick");
});
