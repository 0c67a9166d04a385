import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { call, traceOf } from "./diff-support.ts";

const SHOP = `import { randomUUID } from "node:crypto";
import { mkdtempSync, rmdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
async function order(item) {
  const cart = { id: randomUUID(), at: new Date(), by: process.pid, luck: Math.random(), items: [] };
  await new Promise((done) => setTimeout(done, Math.random() * 20));
  add(cart, item);
  rmdirSync(folder());
  return count(cart);
}
function add(cart, item) {
  cart.items.push(item);
}
const count = (cart) => cart.items.length;
const folder = () => mkdtempSync(join(tmpdir(), "shop-"));
await Promise.all(["tea", "jam", "soup"].map(order));
`;

test("real runs are the same despite their noise, until a function changes its argument differently", () => {
  const project = new Project({ "src/shop.js": SHOP });
  const record = (out: string) =>
    project.try(["run", "src", "--mutations", "--", "node", "src/shop.js"], {
      env: { FNWRAP_OUT: out },
    });
  record("good.jsonl");
  record("again.jsonl");
  expect(project.fnwrap("diff", "good.jsonl", "again.jsonl").out).toMatch(
    /^The runs behaved the same: 12 calls/,
  );

  project.write("src/shop.js", `\n${SHOP.replace("push(item)", "push(item, item)")}`);
  record("bad.jsonl");
  const { code, out } = project.try(["diff", "good.jsonl", "-", "--json"], {
    input: project.read("bad.jsonl"),
  });
  expect(code).toBe(1);
  expect(JSON.parse(out)).toEqual({
    same: false,
    suspects: [{ name: "add", file: "src/shop.js", line: 13 }],
  });
});

test("a trace that is missing, empty or no trace is named, and a torn one is compared", () => {
  const trace = traceOf({ steps: [call("a", "1"), call("b", "1")] });
  const project = new Project({
    good: trace,
    empty: "",
    text: "[+] Entering a()\n",
    torn: trace.slice(0, -9),
  });
  for (const file of ["missing", "empty", "text"]) {
    const { code, err } = project.try(["diff", "good", file]);
    expect([code, err]).toEqual([2, expect.stringContaining(`error: ${file}`)]);
  }
  expect(project.try(["diff", "-", "-"]).err).toContain("only one of the traces can be stdin");
  expect(project.try(["diff", "good", "torn"]).out).toContain("torn has 1 torn or foreign line");
});
