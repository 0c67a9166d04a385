import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { customSink, log, logAssert } from "../../src/log/index.ts";
import { lines, tsconfig } from "../support/project.ts";
import { collect, installed, MAIN, program } from "./support.ts";

const SHOP = `interface TakesLines {
  onlyInTheSource: true;
}
export function plain() {
  return 1;
}
export function fails() {
  throw new Error("no");
}
export async function later() {
  await null;
}
export async function rejects() {
  await null;
  throw new Error("no");
}
export function promised() {
  return Promise.resolve(1);
}
export function* counts() {
  yield 1;
}
export class Cart {
  constructor() {
    Object.freeze(this);
  }
}
`;
const NAMES = ["plain", "fails", "later", "rejects", "promised", "counts", "Cart.constructor"];
const USE = `import { log, logAssert, setupLog } from "fnwrap/log";
import * as shop from "./shop.js";
setupLog({ sinks: [(r) => console.log(r.file + ":" + r.line, r.message)] });
shop.plain();
try { shop.fails(); } catch {}
await shop.later();
await shop.rejects().catch(() => {});
await shop.promised();
[...shop.counts()];
new shop.Cart();
log.info("direct");
try { logAssert(log, false); } catch {}
`;

type Installed = ReturnType<typeof installed>;
const RUNNERS = {
  tsx: (project: Installed) => project.run(),
  tsc(project: Installed) {
    project.tsc();
    return project.node(["--enable-source-maps", "src/out/main.js"]);
  },
  "a minified bundle"(project: Installed) {
    const files = { entryPoints: [project.path("src/main.ts")], outfile: project.path("out.js") };
    const flags = { bundle: true, minify: true, sourcemap: true };
    buildSync({ ...files, ...flags, platform: "node", format: "esm" });
    return project.node(["--enable-source-maps", "out.js"]);
  },
};

test.each([
  ["add-logfn", "tsx", 2],
  ["add-logfn --follow-promises --runtime package", "tsx", 2],
  ["add-logfn --follow-promises --post {fn} --on-error {fn}", "tsc", 1],
  ["add-logfn --post {fn} --on-error {fn} --if Promise.resolve(1)", "a minified bundle", 1],
  ["add-logfn --pre {fn}", "tsx", 1],
  ["add-trace --follow-promises", "a minified bundle", 2],
  ["add-trace --runtime package", "tsx", 2],
])("%s under %s: each record has the wrapper's line", (command, runner, each) => {
  const project = installed({
    "tsconfig.json": tsconfig(
      { types: ["node"], sourceMap: true, outDir: "src/out" },
      { include: ["src/*.ts"] },
    ),
    "src/shop.ts": SHOP,
    "src/main.ts": USE,
  });
  project.fnwrap(...command.split(" "), "src/shop.ts", "--logger", "fnwrap/log#log");
  const source = project.read("src/shop.ts");
  const { out, err } = RUNNERS[runner](project);
  const placesOf = (text: string) =>
    lines(out)
      .filter((line) => line.split(" ").slice(1).join(" ").includes(text))
      .map((line) => line.split(" ")[0]);

  for (const name of NAMES) {
    const call = source.lastIndexOf("fnwrap.", source.indexOf(`"${name}"`));
    const place = `${project.path("src/shop.ts")}:${source.slice(0, call).split("\n").length}`;
    expect(placesOf(name), name + err).toEqual(Array(each).fill(place));
  }
  expect(placesOf("direct")).toEqual([project.path("src/main.ts:11")]);
  expect(placesOf("Assertion")).toEqual([project.path("src/main.ts:12")]);
});

test("an exit line whose level came on meanwhile has no place, and not the runtime's", () => {
  const project = program(`L.setupLog({ level: "off", sinks: [L.consoleSink()] });
async function enable() {
  log.setLevel("info");
}
await enable();`);
  project.write("tsconfig.json", tsconfig({ allowJs: true }));
  project.write("src/logger.js", `export { log as logger } from "fnwrap/log";`);
  project.fnwrap("add-logfn", MAIN, "--logger", "./src/logger.js#logger", "--runtime", "package");
  expect(project.node([MAIN]).err).toMatch(/^\[[^\]]+\]\[INFO\] >>> enable return/);
});

test("a method that Node or V8 calls gives the user's line, and stack settings are kept", () => {
  const project = program(`import { EventEmitter } from "node:events";
    const prepare = (Error.prepareStackTrace = () => "custom");
    Error.stackTraceLimit = 0;
    new EventEmitter().on("e", log.info).emit("e", "event");
    new Set(["item"]).forEach(log.info);
    console.log(Error.prepareStackTrace === prepare, Error.stackTraceLimit);`);
  const { out, err } = project.node([MAIN]);
  expect(err).toMatch(/\[main.js:5\] event\n.*\[main.js:6\] item/);
  expect(out).toBe("true 0\n");
});

test("vitest's source maps apply, and a sink can do without the place", () => {
  const bare: unknown[] = [];
  const records = collect({ sinks: [customSink((r) => bare.push(r.file), { location: false })] });
  const here = Number(/:(\d+):\d+\)?$/m.exec(new Error().stack!)![1]);
  log.info("next line");
  expect(() => logAssert(log, false)).toThrow();
  expect(records).toMatchObject(
    [1, 2].map((n) => ({ file: import.meta.filename, line: here + n })),
  );
  expect(bare).toEqual([undefined, undefined]);
});
