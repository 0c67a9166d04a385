import fs from "node:fs";
import path from "node:path";
import { publint } from "publint";
import { expect, test } from "vitest";
import { Project, repository, tsconfig } from "../support/project.ts";

const USE = `import { addTrace, contextOf, type Decorator, unwrap, UsageError, WrappedFn } from "fnwrap";
import { log, logAssert, setupLog } from "fnwrap/log";
const source = "export const f = (a: number) => a;";
const { code, functions } = addTrace(source, { path: "a.ts", enable: "f", noRedact: true });
const fn: WrappedFn = WrappedFn.find(source, { path: "a.ts", name: "f" }).setPreCode("g();");
export const pass: Decorator = (body) => body();
console.log(functions, unwrap(code, { path: "a.ts", only: ["trace"] }).code === source);
console.log(fn.toSource().includes("g()"), contextOf(new Error()));
try {
  // @ts-expect-error: not a flag
  addTrace(source, { path: "a.ts", time: "yes" });
} catch (error) {
  console.log(error instanceof UsageError);
}
setupLog({ sinks: [({ level, message }) => console.log(level, message)] });
logAssert(log, code);
log.warn("logged");
`;

test("the packed package passes the linters, and works from both module kinds", async () => {
  const project = new Project({
    "tsconfig.json": tsconfig({ skipLibCheck: false }),
    "src/esm.mts": USE,
    "src/cjs.cts": USE,
  });
  // npm runs `prepare` even under --ignore-scripts, and a build would disturb other tests.
  const manifest = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));
  project.write("copy/package.json", JSON.stringify({ ...manifest, scripts: {} }));
  for (const name of manifest.files) {
    fs.cpSync(path.join(repository, name), project.path(`copy/${name}`), { recursive: true });
  }
  const tarball = project.path(`copy/${project.exec("npm", ["pack"], { cwd: "copy" }).out.trim()}`);

  const { buffer } = new Uint8Array(fs.readFileSync(tarball));
  expect((await publint({ pack: { tarball: buffer }, level: "warning" })).messages).toEqual([]);
  const types = project.node([project.path("node_modules/.bin/attw"), tarball]);
  expect(types.code, types.out + types.err).toBe(0);

  // From here on, the project has only what an install would give it.
  fs.rmSync(project.path("node_modules"));
  fs.mkdirSync(project.path("node_modules/fnwrap"), { recursive: true });
  project.exec("tar", ["-xzf", tarball, "--strip-components=1", "-C", "node_modules/fnwrap"]);
  for (const name of [...Object.keys(manifest.dependencies), "typescript"]) {
    const link = project.path(`node_modules/${name}`);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(repository, "node_modules", name), link, "junction");
  }
  project.tsc();
  for (const file of ["dist/esm.mjs", "dist/cjs.cjs"]) {
    const { out, err } = project.node([file]);
    expect(out, err).toBe("[ 'f' ] true\ntrue []\ntrue\nwarn logged\n");
  }
});
