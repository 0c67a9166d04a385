import { expect, test } from "vitest";
import { Project, repository, tsconfig } from "../support/project.ts";

const CART = `<template><p>{{ total() }}</p></template>

<script setup lang="ts">
function total() {
  return 1;
}
function clear() {
  return 2;
}
</script>
`;
const bundled = tsconfig({ module: "esnext", moduleResolution: "bundler", noEmit: true });
const shop = (files = {}) =>
  new Project({
    "tsconfig.json": bundled,
    "src/Cart.vue": CART,
    "src/tax.ts": "export function tax() {}\n",
    ...files,
  });

test("a folder gives component files under --reach all, and a name or extension always", () => {
  const project = shop();
  const all = ["clear", "tax", "total"];
  expect(project.selected("add-trace", "src")).toEqual(all);
  expect(project.selected("add-trace", "src", "--reach", "basic")).toEqual(["tax"]);
  expect(project.selected("add-context", "src/**")).toEqual(["tax"]);
  expect(project.selected("add-context", "src", "--reach", "all")).toEqual(all);
  expect(project.selected("add-context", "src/*.{ts,vue}", "src")).toEqual(all);
  expect(project.selected("add-context", "src", "src/Cart.vue")).toEqual(all);
  expect(project.selected("add-context", "src", "--enable", "total")).toEqual(["total"]);
  expect(project.fnwrap("add-context", "src").err).toContain("would take 2 more functions");
});

test("a line, a diff and a stack select by the file's lines", () => {
  const project = shop({ "stack.txt": "Error\n    at http://localhost:5173/src/Cart.vue?t=1:8:3" });
  project.commit();
  expect(project.selected("add-trace", "src/Cart.vue:5")).toEqual(["total"]);
  expect(project.selected("add-trace", "--from-stack", "stack.txt")).toEqual(["clear"]);
  project.write("src/Cart.vue", `\n${CART.replace("return 2", "return 3")}`);
  expect(project.selected("add-trace", "--changed")).toEqual(["clear"]);
});

test("status lists a component's wrappers, and its runtime stays until they go", () => {
  const project = shop();
  const before = project.snapshot();
  project.fnwrap("add-trace", "src");
  expect(project.read("src/Cart.vue")).toContain('from "./fnwrap.runtime";');
  expect(project.try(["status"]).out).toContain("src/Cart.vue");
  expect(project.fnwrap("unwrap", "src/tax.ts").err).toContain("src/Cart.vue imports it");
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test("run traces a component while its command runs", () => {
  const project = shop();
  const before = project.snapshot();
  const show = 'fs.readFileSync("src/Cart.vue", "utf8")';
  expect(project.fnwrap("run", "src", "--", "node", "-p", show).out).toContain("fnwrap.trace(");
  expect(project.snapshot()).toEqual(before);
});

test("jscodeshift's transforms take the component files that it hands them", () => {
  const project = shop();
  const runner = "node_modules/jscodeshift/bin/jscodeshift.js";
  const transform = `${repository}/dist/transforms/add-context.cjs`;
  project.node([runner, "-t", transform, "--extensions=vue", "--run-in-band", "src"]);
  expect(project.selected("unwrap")).toEqual(["clear", "total"]);
});

test("--format takes Vue files, and passes over those that Prettier has no plugin for", () => {
  const project = shop({ "src/A.svelte": "<script>function a(  ) {}</script>" });
  project.fnwrap("add-trace", "src", "--format");
  expect(project.read("src/Cart.vue")).toContain("<template>\n");
  expect(project.read("src/A.svelte")).toContain("function a(  ) {");
});

test("--typecheck says which files tsc did not read", () => {
  const { err } = shop().fnwrap("add-trace", "src", "--typecheck");
  expect(err).toContain("Wrapped 3 functions");
  expect(err).toContain("tsc does not read component files: check 1 file with vue-tsc.");
});

test.each([
  ["astro", "src/pages/a.astro", "src"],
  ["@sveltejs/kit", "src/routes/+page.svelte", "src"],
  ["nuxt", "app/pages/a.vue", "app"],
  ["@sveltejs/package", "src/lib/A.svelte", "src/lib"],
])("with %s, the runtime of %s goes into %s", (name, file, folder) => {
  const routes = file.replace(/\/[^/]+$/, "");
  const include = [name.endsWith("package") ? "src" : routes];
  const script = file.endsWith("astro") ? "<script>" : '<script lang="ts">';
  const project = new Project({
    "package.json": JSON.stringify({ type: "module", devDependencies: { [name]: "*" } }),
    "tsconfig.json": JSON.stringify({ compilerOptions: { noEmit: true }, include }),
    [`${routes}/b.ts`]: "export {};\n",
    [file]: `${script}function a() {}</script>`,
  });
  project.fnwrap("add-trace", file);
  expect(project.has(`${folder}/fnwrap.runtime.ts`)).toBe(true);
});
