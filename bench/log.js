// node bench/log.js: the time of a call to fnwrap/log beside pino's, each writing the same message
// and two keys to a file. Exits 1 where a sink without file and line takes over twice pino's time.
// Build first.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pino } from "pino";
import * as L from "../dist/log/index.js";

const LINES = 100_000;
const ROUNDS = 7;
const LIMIT = 2;

const ours = (sink, options) => (file) => {
  L.setupLog({ level: "info", sinks: [sink(file, options)] });
  return {
    call: (id, level) => L.log[level]("order shipped", { id, user: "u17" }),
    flush: L.flushLog,
  };
};
const pinos = (options) => (file) => {
  const destination = pino.destination({ dest: file, sync: true, ...options });
  const logger = pino(destination);
  return {
    call: (id, level) => logger[level]({ id, user: "u17" }, "order shipped"),
    flush: () => destination.flushSync(),
  };
};

const bare = { location: false };
const json = { ...bare, format: L.jsonFormat() };
const ROWS = {
  "pino, sync": { open: pinos() },
  fileSink: { open: ours(L.fileSink, bare), beside: "pino, sync", limited: true },
  "fileSink, JSON": { open: ours(L.fileSink, json), beside: "pino, sync", limited: true },
  "fileSink, rotating": {
    open: ours(L.fileSink, { ...bare, rotate: { size: "1G" } }),
    beside: "pino, sync",
  },
  "fileSink, file and line": { open: ours(L.fileSink), beside: "pino, sync" },
  "pino, buffered": { open: pinos({ minLength: 4096 }) },
  bufferedFileSink: {
    open: ours(L.bufferedFileSink, bare),
    beside: "pino, buffered",
    limited: true,
  },
  "bufferedFileSink, JSON": {
    open: ours(L.bufferedFileSink, json),
    beside: "pino, buffered",
    limited: true,
  },
  "bufferedFileSink, file and line": { open: ours(L.bufferedFileSink), beside: "pino, buffered" },
  "pino, level off": { open: pinos(), level: "debug" },
  "level off": { open: ours(L.fileSink), level: "debug", beside: "pino, level off" },
};

/** Nanoseconds a call, after a warm-up of the same length. */
function measure({ open, level = "info" }, file) {
  const { call, flush } = open(file);
  const count = level === "info" ? LINES : LINES * 100;
  let started;
  for (let pass = 0; pass < 2; pass++) {
    started = performance.now();
    for (let id = 0; id < count; id++) call(id, level);
    flush();
  }
  const elapsed = performance.now() - started;
  const written = fs.readFileSync(file, "latin1").split("\n").length - 1;
  assert.equal(written, level === "info" ? 2 * count : 0);
  return (elapsed * 1e6) / count;
}

function compare() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fnwrap-bench-"));
  const samples = Object.fromEntries(Object.keys(ROWS).map((name) => [name, []]));
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const name in ROWS) {
        const file = path.join(folder, "bench.log");
        samples[name].push(+execFileSync(process.execPath, [import.meta.filename, name, file]));
        fs.rmSync(file);
      }
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
  const median = (name) => samples[name].sort((a, b) => a - b)[ROUNDS >> 1];
  console.log(`Node ${process.version}, ${os.cpus().length} × ${os.cpus()[0].model}`);
  for (const [name, { beside, limited }] of Object.entries(ROWS)) {
    const ratio = beside && median(name) / median(beside);
    const isOver = limited && ratio > LIMIT;
    const verdict = beside ? `${ratio.toFixed(2)}× pino${isOver ? `, over ${LIMIT}×` : ""}` : "";
    console.log(name.padEnd(32), `${median(name).toFixed(0)} ns`.padStart(9), verdict);
    if (isOver) process.exitCode = 1;
  }
}

const [row, file] = process.argv.slice(2);
if (row) console.log(measure(ROWS[row], file));
else compare();
