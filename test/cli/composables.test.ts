import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { rewrite } from "../support/rewrite.ts";

const CART = "export function useCart() {\n  const route = useRoute();\n  return route;\n}\n";

test.for([
  [["vue"], "", true],
  [["nuxt"], "", true],
  [["@sveltejs/kit"], "", true],
  [["vue", "react"], 'import { useRoute } from "vue-router";\n', true],
  [["vue", "react"], "", false],
  [["svelte"], 'import { useRoute } from "preact/hooks";\n', false],
  [[], "", false],
] as const)("with %j and %j, useCart is plain: %s", ([packages, imports, isPlain]) => {
  const devDependencies = Object.fromEntries(packages.map((name) => [name, "*"]));
  const manifest = JSON.stringify({ type: "module", devDependencies });
  const project = new Project({ "package.json": manifest, "src/cart.ts": imports + CART });
  expect(project.selected("add-context", "src")).toEqual(isPlain ? ["useCart"] : []);
});

test("a composable gets a closure, but the entry line of the first release stays", () => {
  const file = { hasNoHooks: true };
  expect(rewrite("add-trace", CART, {}, file).code).toContain("fnwrap.trace(");
  const entry = CART.replace("{\n", '{\n  fnwrap.traceEntry("useCart", {});\n');
  const released = `import * as fnwrap from "fnwrap/runtime";\n${entry}`;
  expect(rewrite("add-trace", released, {}, file).code).toBe(released);
});
