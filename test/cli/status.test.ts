import { expect, test } from "vitest";
import { MATH, mathProject, waitingRun } from "./running.ts";

test("a project without wrappers", () => {
  const project = mathProject();
  expect(project.fnwrap("status").out).toBe("Nothing is wrapped.\n");
  const status = JSON.parse(project.fnwrap("status", "--json").out);
  expect(status).toEqual({ files: [], runtimes: [], temporaryFiles: [] });
});

test("lists each function's wrappers, outermost first, and writes nothing", () => {
  const project = mathProject();
  project.fnwrap("add-context", "src", "--enable", "add", "--keep-lines");
  project.fnwrap("add-trace", "src", "--keep-lines");
  const before = project.snapshot();
  expect(project.fnwrap("status").out).toBe(
    "src/math.js:1 add: trace, context\nsrc/math.js:5 double: trace\n" +
      "2 functions wrapped in 1 file.\nRuntime: src/fnwrap.runtime.js\n" +
      "To remove: npx fnwrap unwrap\n",
  );
  expect(JSON.parse(project.fnwrap("status", "--json").out)).toEqual({
    files: [
      {
        path: "src/math.js",
        functions: ["add", "double"],
        wrappers: [
          { name: "add", line: 1, kinds: ["trace", "context"] },
          { name: "double", line: 5, kinds: ["trace"] },
        ],
        altered: [],
        unusedImport: false,
        error: null,
      },
    ],
    runtimes: [{ path: "src/fnwrap.runtime.js", imported: true }],
    temporaryFiles: [],
  });
  expect(project.snapshot()).toEqual(before);
});

test("during a run, it says that the run will remove the traces", async () => {
  const project = mathProject();
  const run = await waitingRun(project);
  expect(project.fnwrap("status").out).toMatch(/^A run removes its own traces as it ends\./m);
  await run.finish();
  expect(project.fnwrap("status").out).toBe("Nothing is wrapped.\n");
});

test("paths, lines and --ignore narrow it", () => {
  const project = mathProject({ "src/other.js": "export const one = () => [1].map((n) => n);\n" });
  project.fnwrap("add-trace", "src", "--keep-lines", "--anonymous");
  const listed = (...args: string[]) =>
    JSON.parse(project.fnwrap("status", "--json", ...args).out).files.flatMap((file) =>
      file.wrappers.map(({ line }) => `${file.path}:${line}`),
    );
  expect(listed("--ignore", "math.js")).toEqual(["src/other.js:1", "src/other.js:1"]);
  expect(listed("src/math.js")).toEqual(["src/math.js:1", "src/math.js:5"]);
  expect(listed("src/math.js:6")).toEqual(["src/math.js:5"]);
  expect(project.fnwrap("status", "src/math.js").out).not.toContain("Left over");
});

test("names leftovers and does not remove them", () => {
  const project = mathProject();
  project.fnwrap("add-trace", "src");
  const [runtimeImport] = project.read("src/math.js").split("\n");
  project.write("src/math.js", `${runtimeImport}\n${MATH}`);
  expect(project.fnwrap("status").out).toContain("src/math.js imports the runtime but does not");

  project.write("src/math.js", MATH);
  project.write("src/.fnwrap-1-a.tmp", "");
  const before = project.snapshot();
  expect(project.fnwrap("status").out).toBe(
    "Nothing is wrapped.\nLeft over: nothing imports src/fnwrap.runtime.js.\n" +
      "Left over: src/.fnwrap-1-a.tmp is a temporary file.\nTo remove: npx fnwrap unwrap\n",
  );
  expect(project.snapshot()).toEqual(before);
});

test("names a wrapper that was altered", () => {
  const project = mathProject();
  project.fnwrap("add-trace", "src", "--enable", "add", "--keep-lines");
  project.write("src/math.js", project.read("src/math.js").replace("return", "return 1 +"));
  expect(project.fnwrap("status").out).toMatch(/^Altered: src\/math.js:1 add: /m);
});

test("a wrapped file that does not parse is an error", () => {
  const project = mathProject();
  project.fnwrap("add-trace", "src");
  project.write("src/math.js", `${project.read("src/math.js")}{`);
  const { code, out, err } = project.try(["status"]);
  expect(code).toBe(2);
  expect(out).toContain("Nothing is wrapped in the files that could be read.");
  expect(err).toContain("error: src/math.js:");
});
