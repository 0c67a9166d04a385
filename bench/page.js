// node bench/page.js: how long the page of `fnwrap report --html` takes to answer with 100,000
// calls. Build first, and run `node test/tools/install.js`.
/* global document, KeyboardEvent, requestAnimationFrame */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { CLI } from "./corpus/exec.js";
import { findBrowser, NO_BROWSER } from "../test/support/find-browser.js";
import { toolsFolder } from "../test/tools/folder.js";

const LOADS = 5;
const REPEATS = 20;

/** 200 orders of 500 calls, 9 deep, with about 500 characters of values each. One in ten fails. */
const PROGRAM = `function order(id) {
  const item = { id, title: "Item number " + id, tags: ["new", "boxed", "fragile"] };
  const notes = Array.from({ length: 4 }, (_, n) => "note " + n + " on the way this item is packed");
  split({ item, notes }, 249);
  return [check(id, 0), check(id, 1)];
}
function split(box, size) {
  if (size > 1) [size >> 1, size - (size >> 1)].forEach((part) => split(box, part));
  return box;
}
function check(id, pass) {
  if (pass && id % 10 === 0) throw new RangeError("no stock of " + id);
}
for (let id = 0; id < 200; id++) try { order(id); } catch {}
`;

function writePage(cwd) {
  const env = { FNWRAP_OUT: "trace.jsonl" };
  const node = (...args) => execFileSync(process.execPath, args, { cwd, env, stdio: "pipe" });
  fs.writeFileSync(path.join(cwd, "package.json"), '{ "type": "module" }');
  fs.writeFileSync(path.join(cwd, "shop.js"), PROGRAM);
  node(CLI, "add-trace", "shop.js");
  node("shop.js");
  node(CLI, "report", "trace.jsonl", "--html", "out.html");
  return path.join(cwd, "out.html");
}

/** Runs in the page. Each time is from an input to the end of the frame that shows its effect. */
async function interact(repeats) {
  const one = (selector) => document.querySelector(selector);
  const painted = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const press = (key) =>
    one("#tree").dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const type = (query) => {
    one("#search").value = query;
    one("#search").dispatchEvent(new Event("input"));
  };
  const times = {};
  async function time(name, watched, act, prepare) {
    for (let turn = 0; turn < repeats; turn++) {
      prepare?.();
      await painted();
      const before = one(watched).innerHTML;
      const started = performance.now();
      act(turn);
      do {
        await painted();
        if (performance.now() - started > 10_000) throw new Error(`${name} had no effect`);
      } while (one(watched).innerHTML === before);
      (times[name] ??= []).push(performance.now() - started);
    }
  }
  const collapse = () => one("#collapse").click();
  await time("expand all", "#rows", () => one("#expand").click(), collapse);
  await time("scroll the tree", "#rows", () => (one("#tree").scrollTop += 100_000));
  await time("zoom", "#range", (turn) => press(turn % 2 ? "s" : "w"));
  await time("next error", "#errors", () => press("e"));
  const clear = () => type("");
  await time("search, no match", "#matches output", () => type("no such text"), clear);
  await time("search, nearly all match", "#matches output", () => type("fragile"), clear);
  return times;
}

const executablePath = findBrowser();
assert.ok(executablePath, NO_BROWSER);
const { chromium } = createRequire(path.join(toolsFolder, "package.json"))("playwright-core");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-bench-"));
try {
  const file = writePage(folder);
  const load = [];
  let page;
  while (load.length < LOADS) {
    await page?.close();
    page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
    await page.goto(pathToFileURL(file).href);
    await page.waitForFunction(() => document.querySelector(".row"));
    load.push(await page.evaluate(() => performance.now()));
  }
  assert.match(await page.textContent("#totals"), /^100,000 calls/);
  assert.equal(await page.textContent("#notice"), "");
  const times = { load, ...(await page.evaluate(interact, REPEATS)) };

  const size = (name) => (fs.statSync(path.join(folder, name)).size / 1e6).toFixed(1);
  console.log(
    `100,000 calls: a trace of ${size("trace.jsonl")} MB, a page of ${size("out.html")} MB`,
  );
  console.log(
    `Chromium ${browser.version()}, ${os.availableParallelism()} × ${os.cpus()[0].model}`,
  );
  console.table(
    Object.entries(times).map(([action, list]) => {
      const sorted = list.map(Math.round).sort((a, b) => a - b);
      return { action, "median ms": sorted[sorted.length >> 1], "slowest ms": sorted.at(-1) };
    }),
  );
} finally {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
}
