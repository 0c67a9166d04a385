import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { lines, type Project } from "../support/project.ts";
import { bun, deno } from "../tools/tools.ts";
import { RESULT, shop, TREE } from "./shop.ts";

type Env = Record<string, string>;

const CRASH = `import { price } from "./prices.ts";

await price(-1);
`;
const HANDLED = `import process from "node:process";
import { price } from "./prices.ts";

process.on("uncaughtException", (error) => console.log(error.message));
price(-1).catch((error) =>
  setTimeout(() => {
    throw error;
  }),
);
`;
const EXIT = `import process from "node:process";
import { price } from "./prices.ts";

void price(1);
process.exit(3);
`;
const WEB_WORKER = `new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }).onmessage =
  function (event) {
    console.log(event.data);
    this.terminate();
  };
`;
const WORKER = `import { scenario } from "./scenario.ts";

postMessage(await scenario());
`;

function expectTree({ code, out, err }: ReturnType<Project["exec"]>) {
  expect(lines(err)).toEqual(TREE);
  expect({ code, out }).toEqual({ code: 0, out: `${RESULT}\n` });
}

/** As a Bun or Deno user has it: no tsconfig, no packages and imports that end in `.ts`. */
function bareShop(files = {}) {
  const project = shop({ "package.json": null, "tsconfig.json": null, ...files }, ".ts");
  fs.unlinkSync(project.path("node_modules"));
  return project;
}

function runBun(project: Project, file: string, env: Env = {}) {
  const quiet = { DO_NOT_TRACK: "1", BUN_RUNTIME_TRANSPILER_CACHE_PATH: "0" };
  return project.exec(bun(), ["--no-install", file], { env: { ...quiet, ...env } });
}

function runDeno(project: Project, args: string[], env: Env = {}) {
  const quiet = { DENO_NO_UPDATE_CHECK: "1", DENO_DIR: project.path(".deno") };
  return project.exec(deno(), ["run", "--quiet", "--cached-only", ...args], {
    env: { ...quiet, ...env },
  });
}

describe("Node", () => {
  test.each(["module", "commonjs"])(
    "runs a %s package through tsx, and as tsc builds it",
    (type) => {
      const project = shop({ "package.json": JSON.stringify({ type }) });
      expectTree(project.run());
      project.tsc();
      expect(project.read("dist/cart.js").includes("require(")).toBe(type === "commonjs");
      expectTree(project.node(["dist/main.js"]));
    },
  );

  test("a worker thread prints its tree, to stderr or to a file", () => {
    const project = shop({
      "start.js": `import { Worker } from "node:worker_threads";\nnew Worker("./dist/main.js");\n`,
    });
    project.tsc();
    expectTree(project.node(["start.js"]));
    expect(project.node(["start.js"], { env: { FNWRAP_OUT: "trace.log" } }).err).toBe("");
    expect(lines(project.read("trace.log"))).toEqual(TREE);
  });
});

describe("Bun", () => {
  test("prints the tree", () => {
    expectTree(runBun(bareShop(), "src/main.ts"));
  });
});

describe("Deno", () => {
  test("type-checks the program, and prints the tree with no permissions", () => {
    const project = bareShop({ "deno.json": "{}" });
    expectTree(runDeno(project, ["--check", "src/main.ts"]));

    project.write("src/main.ts", `${project.read("src/main.ts")}const n: number = scenario();\n`);
    expect(runDeno(project, ["--check", "src/main.ts"]).err).toContain("TS2322");
  });

  test("leaves alone a variable or a file that it has no permission for", () => {
    const project = bareShop();
    expectTree(runDeno(project, ["src/main.ts"], { FNWRAP: "off" }));

    const { err } = runDeno(project, ["--allow-env", "src/main.ts"], { FNWRAP_OUT: "trace.log" });
    expect(lines(err)).toEqual([
      "fnwrap: cannot write to trace.log (no access to files), so lines go to stderr",
      ...TREE,
    ]);
    expect(project.has("trace.log")).toBe(false);
  });
});

describe.each([
  { host: "Bun", run: runBun },
  {
    host: "Deno",
    run: (project: Project, file: string, env?: Env) =>
      runDeno(project, ["--allow-env", "--allow-read=.", "--allow-write=.", file], env),
  },
])("$host", ({ run }) => {
  test("a web worker prints its tree", () => {
    const project = bareShop({ "src/start.ts": WEB_WORKER, "src/worker.ts": WORKER });
    expectTree(run(project, "src/start.ts"));
  });

  test("a file loses no line to process.exit", () => {
    const project = bareShop({ "src/exit.ts": EXIT });
    expect(run(project, "src/exit.ts", { FNWRAP_OUT: "logs/trace.log" }).code).toBe(3);
    expect(lines(project.read("logs/trace.log"))).toEqual(["[+] Entering price(id = 1)"]);
  });

  test("an uncaught error shows its context, and a file loses no line to it", () => {
    const project = bareShop({ "src/crash.ts": CRASH });
    const { code, err } = run(project, "src/crash.ts", { FNWRAP_OUT: "trace.log" });
    expect(code).toBe(1);
    expect(lines(project.read("trace.log"))).toEqual(TREE.slice(-4));
    expect(err).toContain("RangeError: negative");
    expect(lines(err).slice(0, 2)).toEqual([
      "fnwrap: context: in double(n = -1)",
      "fnwrap: context: in price(id = -1)",
    ]);
  });

  test("an error that the program handles shows no context", () => {
    const project = bareShop({ "src/handled.ts": HANDLED });
    expect(run(project, "src/handled.ts", { FNWRAP: "off" })).toMatchObject({
      code: 0,
      out: "negative\n",
      err: "",
    });
  });
});
