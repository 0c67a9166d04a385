import { describe, expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.ts";
import { linkFrameworks, requireFramework } from "./frameworks.ts";

const COMMANDS = [
  ["add-trace"],
  ["add-logfn"],
  ["add-context"],
  ["wrap-with", "--post", "void 0;"],
];

function projectOf(files: Record<string, string>) {
  const project = new Project(files);
  linkFrameworks(project);
  return project;
}

/** Wraps all that can be, and gives the names of the functions that were wrapped. */
function wrap(project: Project, [name, ...options]: string[]): string[] {
  const { out } = project.try([name, "src", "--anonymous", "--json", ...options]);
  return JSON.parse(out)
    .files.flatMap((file) => file.functions)
    .sort();
}

test("Angular's compiler still works out its decorators' arguments", () => {
  const options = {
    module: "es2022",
    moduleResolution: "bundler",
    experimentalDecorators: true,
    types: [],
  };
  const project = projectOf({
    "tsconfig.json": tsconfig(options),
    "src/prefix.ts": `export default function () { return "shop-"; }\n`,
    "src/names.ts": `import start from "./prefix";
function join(name: string) { return start() + name; }
export { join as tag };
export class Names {
  static row() { return join("row"); }
  static unused() { return "x"; }
}
export function add(a: number, b: number) { return a + b; }
`,
    "src/selectors.ts": `import { Names } from "./names";\nexport const SELECTORS = { row: Names.row() };\n`,
    "src/store.ts": `import { type ModuleWithProviders, NgModule } from "@angular/core";
@NgModule({})
export class StoreModule {
  static forRoot() { return { ngModule: StoreModule, providers: [] }; }
  static forChild(): ModuleWithProviders<StoreModule> {
    const providers: never[] = [];
    return { ngModule: StoreModule, providers };
  }
}
`,
    "src/app.ts": `import { Component, forwardRef, Input, input, NgModule, viewChild } from "@angular/core";
import { tag as named } from "./names";
import { SELECTORS } from "./selectors";
import { StoreModule } from "./store";
@NgModule({ imports: [StoreModule.forRoot(), StoreModule.forChild()] })
export class AppModule {}
function trim(text: string) { return text.trim(); }
function services() { return []; }
function parts() { return [Row]; }
const LATER = forwardRef(() => Row);
@Component({ selector: SELECTORS.row, template: "" })
export class Row {}
@Component({ selector: named("cart"), template: "<shop-row />", imports: parts(), providers: services() })
export class Cart {
  @Input({ transform: trim }) title = "";
  size = input(0, { transform: (text: string) => text.length });
  row = viewChild(forwardRef(() => Row));
  total() { return 1; }
}
@Component({ selector: "shop-page", template: "<shop-row />", imports: [LATER] })
export class Page {}
`,
  });
  const wrapped = wrap(project, ["add-trace"]).map((name) => name.replace(/.*\.(?=transform)/, ""));
  expect(wrapped.sort()).toEqual([
    "Cart.total",
    "Names.unused",
    "StoreModule.forChild",
    "add",
    "services",
    "transform",
    "trim",
  ]);
  const ngc = project.node([
    "node_modules/@angular/compiler-cli/bundles/src/bin/ngc.js",
    "-p",
    ".",
  ]);
  expect(ngc.out + ngc.err).toBe("");
}, 120_000);

describe.each(COMMANDS)("after %s", (...command) => {
  test("StyleX makes the same rules", () => {
    const body = (create: string) => `const rem = (px) => px / 16 + "rem";
export const styles = ${create}({ box: { width: rem(8) }, fill: (width) => ({ width }) });
export function plain() {}
`;
    const files = {
      "src/whole.js": `import * as sx from "@stylexjs/stylex";\n${body("sx.create")}`,
      "src/default.js": `import stylex from "@stylexjs/stylex";\n${body("stylex.create")}`,
      "src/named.js": `import { create as make } from "@stylexjs/stylex";\n${body("make")}`,
    };
    const project = projectOf(files);
    const plugins = [requireFramework("@stylexjs/babel-plugin")];
    const rules = () =>
      Object.keys(files).map(
        (file) =>
          requireFramework("@babel/core").transformFileSync(project.path(file), { plugins })
            .metadata.stylex,
      );
    const before = rules();
    expect(JSON.stringify(before)).toContain("width:.5rem");
    expect(wrap(project, command)).toEqual(["plain", "plain", "plain"]);
    expect(rules()).toEqual(before);
  });

  test("Nuxt's context is back after an await", () => {
    const body = "{ await new Promise(setImmediate); return context.use().name; }";
    const project = projectOf({
      "src/plugin.js": `import { getContext, withAsyncContext } from "unctx";
export const context = getContext("app");
const { defineNuxtPlugin, defineNuxtRouteMiddleware, definePageMeta } = new Proxy({}, { get: () => Object });
export const all = [
  defineNuxtPlugin({ async setup() ${body} }).setup,
  defineNuxtPlugin(async () => ${body}),
  defineNuxtRouteMiddleware(async function () ${body}),
  definePageMeta({ middleware: async () => ${body} }).middleware,
  withAsyncContext(async () => ${body}),
];
`,
      "main.js": `import fs from "node:fs";
import { createTransformer } from "unctx/transform";
const { transform } = createTransformer({
  asyncFunctions: ["withAsyncContext", "defineNuxtPlugin", "defineNuxtRouteMiddleware"],
  objectDefinitions: { defineNuxtPlugin: ["setup"], definePageMeta: ["middleware"] },
});
fs.writeFileSync("src/built.js", transform(fs.readFileSync("src/plugin.js", "utf8")).code);
const { all, context } = await import("./src/built.js");
for (const each of all) console.log("in", await context.callAsync({ name: "shop" }, each));
`,
    });
    wrap(project, command);
    const { out, err } = project.node(["main.js"]);
    expect(out.match(/^in shop$/gm), err).toHaveLength(5);
  });

  test("Svelte still finds its runes", () => {
    const project = projectOf({
      "src/timer.svelte.js": `export class Timer extends Object {
  #laps;
  constructor(start) {
    super();
    this.left = $state(start);
    this.#laps = $state.raw([]);
    this.twice = $derived.by(() => this.left * 2);
  }
  watch() {
    let seen = $state(0);
    $effect(() => {
      $inspect.trace();
      seen = this.left;
    });
    return () => seen;
  }
}
`,
      "main.js": `import { Timer } from "./src/timer.svelte.js";\nconsole.log("twice", new Timer(4).twice);\n`,
    });
    const wrapped = wrap(project, command);
    expect(wrapped).toContain("Timer.watch");
    expect(wrapped.includes("Timer.constructor")).toBe(/trace|logfn/.test(command[0]));
    const file = "src/timer.svelte.js";
    project.write(
      file,
      requireFramework("svelte/compiler").compileModule(project.read(file), { filename: file }).js
        .code,
    );
    const { out, err } = project.node(["main.js"]);
    expect(out, err).toContain("twice 8");
  });
});
