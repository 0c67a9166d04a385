// The runtime must go wherever the code that imports it goes: into each build, and into the tarball.
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.ts";
import { ADD, ADD_TRACE } from "./samples.ts";

const CJS = "function add(a, b) {\n  return a + b;\n}\nexports.sum = add(1, 2);\n";
const manifest = (rest: object) => JSON.stringify({ name: "p", version: "1.0.0", ...rest });
const PLAIN = { "tsconfig.json": null, "lib/index.js": CJS, "src/notes.txt": "" };

function unpacked(project: Project, file: string): string {
  const script = "npm pack --silent --ignore-scripts && tar xzf p-1.0.0.tgz";
  expect(project.exec("sh", ["-c", script]).code).toBe(0);
  return project.node([`package/${file}`]).err;
}

test.for([
  ["a folder", { "package.json": manifest({ files: ["./lib/"] }) }],
  ["a glob", { "package.json": manifest({ files: ["lib/**/*.js"] }) }],
  ["an exception", { "package.json": manifest({ files: ["*", "!src", "!*.cjs"] }) }],
  [".npmignore", { "package.json": manifest({}), ".npmignore": "src\n" }],
] as const)("npm packs the runtime by %s", ([, files]) => {
  const project = new Project({ ...PLAIN, ...files });
  expect(project.fnwrap("add-trace", "lib").err).not.toContain("would not pack");
  expect(unpacked(project, "lib/index.js")).toBe(ADD_TRACE);
  project.fnwrap("unwrap", "lib");
  expect(Object.keys(project.snapshot("lib"))).toEqual(["lib/index.js"]);
});

test("npm packs the runtime when it takes only a part of the output", () => {
  const project = new Project({
    "package.json": manifest({ type: "module", files: ["dist/lib"] }),
    "tsconfig.json": tsconfig({ rootDir: "." }, {}),
    "lib/index.ts": ADD,
    "test/a.ts": "export {};\n",
  });
  project.fnwrap("add-trace", "lib");
  project.tsc();
  expect(unpacked(project, "dist/lib/index.js")).toBe(ADD_TRACE);
});

test("where no place is packed, the summary says what to add", () => {
  const project = new Project({
    ...PLAIN,
    "package.json": manifest({ main: "lib/index.js", files: [] }),
  });
  expect(project.fnwrap("add-trace", "lib").err).toContain(
    "npm would not pack src/fnwrap.runtime.cjs",
  );
});

const build = (options: object, rest: object) => tsconfig({ rootDir: undefined, ...options }, rest);

test.for([
  ["tsconfig.build.json", build({}, { include: ["lib"] })],
  ["tsconfig.entry.json", build({}, { files: ["lib/index.ts"] })],
  ["tsconfig.root.json", build({ rootDir: "lib" }, { exclude: ["test"] })],
  ["config/build.json", build({ outDir: "../dist" }, { include: ["../lib"] })],
  ["referred.json", build({ composite: true, rootDir: "lib" }, { include: ["lib"] })],
])("%s builds as it did", ([name, config]) => {
  const references = name === "referred.json" ? [{ path: name }] : [];
  const scripts = name.includes("/") ? { build: `tsc -p ${name}` } : {};
  const project = new Project({
    "package.json": manifest({ type: "module", scripts }),
    "tsconfig.json": build({ noEmit: true, allowImportingTsExtensions: true }, { references }),
    [name]: config,
    "lib/index.ts": 'import "./add.js";\n',
    "lib/add.ts": ADD,
    "test/a.ts": "export {};\n",
  });
  project.fnwrap("add-trace", "lib");
  project.tsc("-p", name);
  expect(project.node(["dist/index.js"]).err).toBe(ADD_TRACE);
});

test("a bundler drops the runtime's unused functions", () => {
  const project = new Project({ "src/main.ts": ADD });
  project.fnwrap("add-trace", "src");
  const options = { entryPoints: [project.path("src/main.ts")], bundle: true, write: false };
  const { text } = buildSync({ ...options, minifySyntax: true }).outputFiles![0];
  expect(text.match(/function (?:trace|logfn)\(/g)).toEqual(["function trace("]);
});

const F = "function f() {\n  return 1;\n}\n";

test.for([
  ["sw.js", `importScripts("./names.js");\n${F}`],
  ["src/sw.ts", `${F}self.addEventListener("install", f);\n`],
  ["worker.js", `${F}onmessage = f;\n`],
  ["umd.js", `${F}if (typeof define === "function") define(f);\n`],
  ["amd.js", `${F}define([], f);\n`],
  ["global.js", `(function (root) {\n${F}root.f = f;\n})(this);\n`],
  ["sloppy.js", `${F}with (Math) f(PI);\n`],
  ["public/menu.js", F],
  ["site/js/menu.js", F],
  ["site/js/rooted.js", F],
])("in a module package, %s is a classic script", ([file, text]) => {
  const project = new Project({
    [file]: text,
    "site/index.html":
      '<script src="js/menu.js"></script><script defer src=/js/rooted.js></script>',
  });
  const [{ skipped }] = JSON.parse(project.fnwrap("add-trace", file, "--json").out).files;
  expect(skipped).toMatchObject([{ name: "f", code: "classic-script" }]);
});

test.for([
  ["main.js", F],
  ["noted.js", `// Not importScripts("a").\n${F}`],
  ["worker.js", `${F}self.onmessage = () => f(import.meta.url);\n`],
  ["public/a.js", `export ${F}`],
])("in a module package, %s is a module", ([file, text]) => {
  const page = '<script src="main.js" type="module"></script>';
  expect(new Project({ [file]: text, "index.html": page }).selected("add-trace", file)).toContain(
    "f",
  );
});
