import fs from "node:fs";
import { expect, test } from "vitest";
import { Project, repository, tsconfig } from "../support/project.ts";
import { linkFrameworks } from "./frameworks.ts";

const sample = (name: string) =>
  fs.readFileSync(`${repository}/test/frozen/components/original/${name}`, "utf8");

/** Every kind of layer, one over the other. */
const COMMANDS = [
  ["wrap-with", "--pre", 'void [$fn, "</script>"];', "--post", "void $ret;", "--reach", "all"],
  ["add-context", "--reach", "all"],
  ["add-logfn", "--reach", "all"],
  ["add-trace", "--anonymous"],
];

function app(files: Record<string, string>) {
  const project = new Project({
    "tsconfig.json": tsconfig({ module: "esnext", moduleResolution: "bundler", noEmit: true }),
    ".gitignore": "node_modules\ndist\n.astro\n",
    ...files,
  });
  linkFrameworks(project);
  const bin = (file: string, ...args: string[]) => {
    const result = project.node([`node_modules/${file}`, ...args], {
      env: { ASTRO_TELEMETRY_DISABLED: "1" },
    });
    expect(result.code, result.out + result.err).toBe(0);
    return result;
  };
  const render = () => {
    bin("vite/bin/vite.js", "build", "--ssr", "src/main.js", "--logLevel", "error");
    const { out, err } = project.node(["dist/main.js"]);
    return { page: out.match(/^page: .*/m)?.[0], err };
  };
  return { project, bin, render };
}

function expectEntered(output: string, names: string[]) {
  for (const name of names) expect(output).toMatch(new RegExp(`Entering [^(]*\\b${name}\\(`));
}

test("a Vue file renders as it did, and passes vue-tsc", () => {
  const { project, bin, render } = app({
    "vite.config.js": 'import vue from "@vitejs/plugin-vue";\nexport default { plugins: [vue()] };',
    "src/Price.vue": sample("Price.vue"),
    "src/main.js": `import { createSSRApp } from "vue";
import { renderToString } from "vue/server-renderer";
import Price from "./Price.vue";
console.log("page:", await renderToString(createSSRApp(Price)));`,
  });
  const before = project.snapshot();
  for (const command of COMMANDS) project.fnwrap(...command, "src");
  const { page, err } = render();
  expect(page).toBe('page: <p title="&lt;script&gt;">€4.00</p>');
  expectEntered(err, ["format", "total", "items"]);
  bin("vue-tsc/bin/vue-tsc.js");
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

const LEGACY = `<script lang="ts">
  import { writable } from "svelte/store";
  export let step = 2;
  export let show = (n: number): string => \`#\${n}\`;
  const count = writable(1);
  let unrelated = 0;
  function add(unrelated: number) {
    $count += unrelated;
    return $count;
  }
  $: scaled = (n: number) => n * step;
  $: label = show(scaled($count));
  add(2);
</script>

<button on:click={() => unrelated++}>{label}</button>
`;

test("Svelte files render as they did, and pass svelte-check", () => {
  const { project, bin, render } = app({
    "vite.config.js":
      'import { svelte } from "@sveltejs/vite-plugin-svelte";\nexport default { plugins: [svelte()] };',
    "svelte.config.js": "export default {};",
    "src/Clock.svelte": sample("Clock.svelte"),
    "src/Legacy.svelte": LEGACY,
    "src/main.js": `import { render } from "svelte/server";
import Clock from "./Clock.svelte";
import Legacy from "./Legacy.svelte";
console.log("page:", [Clock, Legacy].map((it) => render(it).body.replace(/<.*?>/g, "")).join());`,
  });
  const before = project.snapshot();
  const dependencies = () => {
    const code = `const { compile } = await import("svelte/compiler");
console.log(compile(fs.readFileSync("src/Legacy.svelte", "utf8"), {}).js.code);`;
    const { out } = project.node(["--input-type=module", "-e", code]);
    const lists = out.match(/(?<=legacy_pre_effect\(\s*\(\) => )[^]*?(?=,\s*\(\) =>)/g)!;
    return lists.map((list) => list.match(/\b(?:step|show|scaled|count|unrelated)\b/g));
  };
  const old = dependencies();
  expect(old[0]).toEqual(["step"]);
  for (const command of COMMANDS) project.fnwrap(...command, "src", "--ignore", "main.js");
  const { page, err } = render();
  expect(page).toBe("page: 05,#6");
  expectEntered(err, ["pad", "label", "add", "show", "scaled"]);
  expect(dependencies()).toEqual(old);
  const expected = "legacy_mode_deprecated:ignore,event_directive_deprecated:ignore";
  bin("svelte-check/bin/svelte-check", "--fail-on-warnings", "--compiler-warnings", expected);
  project.fnwrap("unwrap");
  expect(project.snapshot()).toEqual(before);
});

test.each([[[]], [["--keep-lines"]]])("an Astro page builds as it did, with %j", (flags) => {
  const { project, bin } = app({
    "package.json": '{ "type": "module", "dependencies": { "astro": "*" } }',
    "astro.config.js": 'export default { cacheDir: ".astro", vite: { cacheDir: ".astro/vite" } };',
    "src/pages/[name].astro": sample("Page.astro"),
  });
  const before = project.snapshot();
  for (const command of COMMANDS) project.fnwrap(...command, "src", ...flags);
  const { out, err } = bin("astro/astro.js", "build");
  expectEntered(out + err, ["getStaticPaths", "title"]);
  const page = project.read("dist/tea/index.html");
  expect(page).toContain("<h1>TEA</h1>");
  expect(page).toMatch(/<script>\s*function classic\(\) \{\}\s*<\/script>/);
  const bundles = fs.readdirSync(project.path("dist/_astro"));
  expect(bundles.map((name) => project.read(`dist/_astro/${name}`)).join()).toContain('"mount"');
  project.fnwrap("unwrap");
  fs.rmSync(project.path(".astro"), { recursive: true });
  expect(project.snapshot()).toEqual(before);
});
