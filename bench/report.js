// node bench/report.js [calls...]: time and peak memory of `report`, `show` and `diff` on a trace that
// several processes wrote at once, with a torn last line. By default for a million calls and for
// ten million. Exits 1 above a limit. Build first.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { CLI, node } from "./corpus/exec.js";

/** For each million calls. */
const LIMIT_MB = 500;
const LIMIT_SECONDS = 15;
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
  return id === 51 && process.argv[3] === "bad.jsonl" ? -amount : amount;
}
for (let left = Number(process.argv[2]); left > 0; left--) {
  const ids = Array.from({ length: 50 }, (_, i) => left * 50 + i);
  await Promise.allSettled(ids.map((id) => order(id, { name: "Customer " + id, discount: 0.9 })));
}
`;
const PEAK = `process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));`;

const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1e6, 1e7];
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-bench-"));
const at = (file) => path.join(cwd, file);
const megabytes = (bytes) => Math.round(bytes / 1e6);
const sizeOf = (file) => megabytes(fs.statSync(at(file)).size);

async function writeTrace(file, rounds) {
  fs.rmSync(at(file), { force: true });
  const options = { cwd, env: { FNWRAP_OUT: file } };
  const run = () => promisify(execFile)(process.execPath, ["shop.js", rounds, file], options);
  await Promise.all(Array.from({ length: PROCESSES }, run));
  fs.appendFileSync(at(file), '{"v":1,"writer":"torn');
}

/** Leaves what the command printed in out.txt. */
function measure(calls, command, exitCode = 0) {
  const args = command.split(" ");
  const stdout = fs.openSync(at("out.txt"), "w");
  const started = performance.now();
  const { stderr } = node(["-r", "./peak.cjs", CLI, ...args], { cwd, stdout, accept: [exitCode] });
  const seconds = Number(((performance.now() - started) / 1000).toFixed(1));
  fs.closeSync(stdout);
  const peak = megabytes(1024 * /^peak (\d+)$/m.exec(stderr)[1]);
  const millions = Math.max(1, calls / 1e6);
  const isSlow = args[0] !== "report" && seconds >= LIMIT_SECONDS * millions;
  if (isSlow || peak >= LIMIT_MB * millions) process.exitCode = 1;
  const files = args.filter((arg) => arg.startsWith("out."));
  const written = (files.length > 0 ? files : ["out.txt"]).map(sizeOf);
  return { command, seconds, "peak MB": peak, "written MB": written.join(" + ") };
}

function* rowsFor(calls) {
  const printed = () => fs.readFileSync(at("out.txt"), "utf8");
  const [chrome, html] = [" --chrome out.json", " --html out.html"];
  for (const flags of ["", chrome, html, chrome + html]) {
    yield measure(calls, `report trace.jsonl --json${flags}`);
    const found = JSON.parse(printed());
    assert.deepEqual([found.calls, found.processes, found.unreadLines], [calls, PROCESSES, 1]);
  }
  yield measure(calls, "show trace.jsonl");
  yield measure(calls, "show trace.jsonl --errors --grep 50");
  assert.match(printed(), /Exiting check threw RangeError: no stock of 50$/m);
  yield measure(calls, "diff trace.jsonl bad.jsonl --json", 1);
  assert.equal(JSON.parse(printed()).suspects[0].name, "check");
}

try {
  fs.writeFileSync(at("package.json"), '{ "type": "module" }');
  fs.writeFileSync(at("shop.js"), PROGRAM);
  fs.writeFileSync(at("peak.cjs"), PEAK);
  node([CLI, "add-trace", "shop.js"], { cwd });
  console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0].model}`);
  for (const size of sizes) {
    const rounds = Math.ceil(size / PROCESSES / CALLS_A_ROUND);
    const calls = rounds * PROCESSES * CALLS_A_ROUND;
    for (const file of ["trace.jsonl", "bad.jsonl"]) await writeTrace(file, rounds);
    console.log(`${calls} calls from ${PROCESSES} processes in ${sizeOf("trace.jsonl")} MB`);
    console.table([...rowsFor(calls)]);
  }
} finally {
  fs.rmSync(cwd, { recursive: true });
}
