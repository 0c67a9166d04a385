// node bench/report.js [calls]: time and peak memory of `fnwrap report` on a trace that several
// processes wrote at once, with a torn last line. Exits 1 above the limit. Build first.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { CLI, node } from "./corpus/exec.js";

const LIMIT_MB = 500;
const PROCESSES = 4;
const CALLS_A_ROUND = 250;

/** A round is 50 concurrent orders of 5 calls, and one order in ten fails. */
const PROGRAM = `async function order(id, customer) {
  const item = await load(id);
  return total([item], customer.discount);
}
async function load(id) {
  await null;
  return { id, title: "Item number " + id, price: id % 97, tags: ["new", "boxed"] };
}
function total(items, discount) {
  return check(round(items[0].price * discount), items[0].id);
}
function round(amount) {
  return Math.round(amount);
}
function check(amount, id) {
  if (id % 10 === 0) throw new RangeError("no stock of " + id);
  return amount;
}
for (let left = Number(process.argv[2]); left > 0; left--) {
  const ids = Array.from({ length: 50 }, (_, i) => left * 50 + i);
  await Promise.allSettled(ids.map((id) => order(id, { name: "Customer " + id, discount: 0.9 })));
}
`;
const PEAK = `process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));`;

const rounds = Math.ceil(Number(process.argv[2] ?? 1e6) / PROCESSES / CALLS_A_ROUND);
const calls = rounds * PROCESSES * CALLS_A_ROUND;
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-bench-"));
const at = (file) => path.join(cwd, file);
const megabytes = (bytes) => Math.round(bytes / 1e6);
const sizeOf = (file) => megabytes(fs.statSync(at(file)).size);

async function writeTrace() {
  fs.writeFileSync(at("package.json"), '{ "type": "module" }');
  fs.writeFileSync(at("shop.js"), PROGRAM);
  node([CLI, "add-trace", "shop.js"], { cwd });
  const env = { FNWRAP_OUT: "trace.jsonl" };
  const run = () => promisify(execFile)(process.execPath, ["shop.js", rounds], { cwd, env });
  await Promise.all(Array.from({ length: PROCESSES }, run));
  fs.appendFileSync(at("trace.jsonl"), '{"v":1,"writer":"torn');
}

function measure(flags) {
  const started = performance.now();
  const args = ["-r", "./peak.cjs", CLI, "report", "trace.jsonl", "--json", ...flags];
  const { stdout, stderr } = node(args, { cwd });
  const seconds = Number(((performance.now() - started) / 1000).toFixed(1));
  const found = JSON.parse(stdout);
  assert.deepEqual([found.calls, found.processes, found.unreadLines], [calls, PROCESSES, 1]);
  const peak = megabytes(1024 * /^peak (\d+)$/m.exec(stderr)[1]);
  if (peak >= LIMIT_MB) process.exitCode = 1;
  const written = flags.filter((flag) => !flag.startsWith("--")).map(sizeOf);
  return { flags: flags.join(" "), seconds, "peak MB": peak, "written MB": written.join(" + ") };
}

try {
  await writeTrace();
  fs.writeFileSync(at("peak.cjs"), PEAK);
  console.log(`${calls} calls from ${PROCESSES} processes in ${sizeOf("trace.jsonl")} MB`);
  console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0].model}`);
  const chrome = ["--chrome", "out.json"];
  const html = ["--html", "out.html"];
  console.table([[], chrome, html, [...chrome, ...html]].map(measure));
} finally {
  fs.rmSync(cwd, { recursive: true });
}
