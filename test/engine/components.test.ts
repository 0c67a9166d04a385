import { describe, expect, test } from "vitest";
import { listWrappers } from "../../src/engine/index.ts";
import { addTrace, WrappedFn } from "../../src/library/index.ts";
import { rewrite } from "../support/rewrite.ts";

const GHOST = "<script>function ghost() {}</script>";
const REAL = "<script>function real() {}</script>";
const IMPORT = 'import * as fnwrap from "fnwrap/runtime";';
const traced = (path: string, text: string, options = {}) =>
  rewrite("add-trace", text, options, { path });

/** Wraps in every layout, checks the way back, and gives the names. */
function namesIn(path: string, text: string) {
  const variants = [text, `\uFEFF${text.replaceAll("\n", "\r\n")}`];
  const all = variants.flatMap((source) =>
    [false, true].map((keepLines) => {
      const { code, functions } = traced(path, source, { keepLines });
      if (keepLines) expect(code.split("\n").length).toBe(source.split("\n").length);
      expect(traced(path, code, { keepLines }).code).toBe(code);
      expect(listWrappers(code, { path })).toMatchObject({ altered: [], unusedImport: false });
      expect(rewrite("unwrap", code, {}, { path }).code).toBe(source);
      return functions.join();
    }),
  );
  return [...new Set(all)].join(" or ");
}

describe("only the component's own scripts are taken", () => {
  test.each([
    `<!-- ${GHOST} -->`,
    `<template><div>${GHOST}</div></template>`,
    `<template><template v-if="a"><br></template>${GHOST}</template>`,
    `<template><a title="</template>${GHOST}" :b='a > 1' /></template>`,
    `<template>{{ "</template>${GHOST}" }}</template>`,
    `<template><!-- </template> -->${GHOST}</template>`,
    `<template><textarea></template>${GHOST}</textarea></template>`,
    `<template><p v-pre>{{ <b>é😀</b></p>{{ a <b }}</template>`,
    `<template lang="pug">\np it's <template> {{\n</template>`,
    `<docs>\n${GHOST}\n</docs>`,
    `<style>/* ${GHOST} */</style><style src="a.css" />`,
    `<script setup lang="coffee">ghost = -> 1</script>`,
    `<script setup src="./a.js">function ghost() {}</script>`,
    `<script setup lang="ts" generic="T extends Map<string, A>, U = '>'">let a: T</script>`,
    "<script></script>",
  ])("Vue: %s", (before) => expect(namesIn("A.vue", `${before}\n${REAL}\n`)).toBe("real"));

  test.each([
    `<!-- ${GHOST} -->`,
    `<svelte:head>${GHOST}</svelte:head>`,
    `<ul><li>a<li>é😀${GHOST}</ul><input><Card />`,
    `{#if a < b}${GHOST}{:else}it's{/if}`,
    `{#each a as { b }}<p>{b}</p>{/each}`,
    `{@html "${GHOST}"}`,
    `{@html \`\${{ a: "}" }.a}${GHOST}\`}`,
    `{/* } ${GHOST} */ a.replace(/[}'/]/g, "") / 2}{a! / 2}`,
    `<a title="{a ? "${GHOST}" : '>'}" on:click={() => a > 1} {...rest}>a</a>`,
    `<textarea>${GHOST}</textarea><style>a { content: "${GHOST}" }</style>`,
    `<script module lang="ts" generics="T extends { a: '{' }">let a: T</script>`,
  ])("Svelte: %s", (before) => expect(namesIn("A.svelte", `${before}\n${REAL}\n`)).toBe("real"));

  test.each([
    `<!-- ${GHOST} -->`,
    "<script is:inline>function ghost() {}</script>",
    "<script define:vars={{ a }}>function ghost() {}</script>",
    '<script type="module">function ghost() {}</script>',
    `<svg>${GHOST}</svg><noscript>${GHOST}</noscript><pre is:raw>{ ${GHOST}</pre>`,
    `{items.map((it) => <><li>It's {it < 2 ? "${GHOST}" : <br>}</li></>)}`,
    `<a title="{" href=\`/a b\` b={"${GHOST}"}>é😀</a>`,
    `---\nconst a = \`\n---\n${GHOST}\`; // ---\nif (a) return await b;\n---`,
  ])("Astro: %s", (before) => expect(namesIn("A.astro", `${before}\n${REAL}\n`)).toBe("real"));

  test("Astro bundles scripts at any depth", () => {
    expect(namesIn("A.astro", `<body>${REAL}{a && ${REAL}}</body>`)).toBe("real,real");
  });
});

test.each([
  ["A.vue", "\n<script>\nfunction a() {}", "2:1", "<script> is never closed"],
  ["A.vue", `<template>\n<p>\n${REAL}`, "1:1", "<template> is never closed"],
  ["A.vue", `<template>\n{{ a </template>${REAL}`, "2:1", "this {{ is never closed"],
  ["A.vue", `${REAL}\n${REAL}`, "2:9", "this is the second script of its kind"],
  ["A.svelte", `\n<!-- ${REAL}`, "2:1", "this comment is never closed"],
  ["A.svelte", `\n<p>text\n${REAL}`, "2:1", "<p> is never closed"],
  ["A.svelte", `{#if a}\n${REAL}`, "1:1", "{#if} is never closed"],
  ["A.svelte", `<a b="c>\n${GHOST}`, "1:6", "this attribute's value is never closed"],
  ["A.astro", "---\nfunction a() {}\n", "1:1", "the frontmatter is never closed"],
])("%s fails on %j", (path, text, at, cause) => {
  const message = `${path}:${at}: cannot tell where its scripts are: ${cause}`;
  expect(() => traced(path, text)).toThrow(message);
});

test("a syntax error has the file's line and column", () => {
  const text = "<template>é</template>\n<script>\nlet a = ;\n</script>";
  expect(() => traced("A.vue", text)).toThrow(/^A\.vue:3:9: /);
});

describe("the import", () => {
  test("goes once into the shared block, indented as its code", () => {
    const instance = "<script>\n\tfunction a() {}\n</script>\n";
    const text = `${instance}<script context="module">\n\t// @ts-check\n\tlet a = 1;\n</script>\n`;
    const { code } = traced("A.svelte", text);
    expect(code.split(IMPORT)).toHaveLength(2);
    expect(code).toContain(`"module">\n\t// @ts-check\n\t${IMPORT}\n\tlet a = 1;`);
    expect(code).toContain("\tfunction a() {\n\t\t");
    expect(namesIn("A.svelte", text)).toBe("a");
  });

  test.each(["", "\n", " // soon", "\n  // soon\n"])("fits a block of %j", (content) => {
    expect(namesIn("A.svelte", `<script module>${content}</script>${REAL}`)).toBe("real");
  });

  test("goes into each Astro module that needs it, and leaves each by itself", () => {
    const text = `---\nconst a = () => 1;\n---\n<script>let a;</script>\n${REAL}`;
    const { code } = traced("A.astro", text);
    expect(code.split(IMPORT)).toHaveLength(3);
    expect(code).toContain("<script>let a;</script>");
    const rest = rewrite("unwrap", code, { enable: ["real"] }, { path: "A.astro" }).code;
    expect(rest).toBe(traced("A.astro", text, { enable: ["a"] }).code);
    expect(traced("A.astro", rest).code).toBe(code);
  });

  test.each(["<script setup>const fnwrap = 1;</script>", "<template>{{ fnwrap }}</template>"])(
    "takes another name beside %s",
    (other) => {
      expect(traced("A.vue", other + REAL).code).toContain("import * as fnwrap2 from");
      expect(namesIn("A.vue", other + REAL)).toBe("real");
    },
  );

  test("does not turn a rune into a store", () => {
    const text = "<script>let a = $state(1); function real() {}</script>";
    const { code } = rewrite("wrap-with", text, { decorator: "b#state" }, { path: "A.svelte" });
    expect(code).toContain("state as state2");
  });
});

test("each block is written in its own language", () => {
  const text = `<script module>function a() {}</script><script lang="ts">function b() {}</script>`;
  const result = rewrite("wrap-with", text, { pre: "const c: number = 1;" }, { path: "A.svelte" });
  expect(result).toMatchObject({ functions: ["b"], skipped: [{ name: "a", code: "typed-code" }] });
});

test.each([
  ["add-logfn", { pre: "</script><!--" }],
  ["wrap-with", { pre: 'console.log("</script><!--");' }],
])("%s inserts nothing that ends the script", (name, options) => {
  const file = { path: "A.vue" };
  const { code } = rewrite(name, REAL, options, file);
  expect(code).toContain("<\\/script><\\!--");
  expect(rewrite(name, code, options, file).code).toBe(code);
  expect(rewrite("unwrap", code, {}, file).code).toBe(REAL);
});

test("the library counts the file's lines", () => {
  const text = `<p>a</p>\n<script>\n  function a() {}\n  function b() {}\n</script>\n`;
  const path = "A.svelte";
  expect(addTrace(text, { path }).functions).toEqual(["a", "b"]);
  const code = WrappedFn.find(text, { path, line: 4 }).setPreCode("c();").toSource();
  expect(code).toMatch(/function a\(\) \{\}\n {2}function b\(\) \{[^]*c\(\);/);
});

test("a composable in a Vue file is not taken for a React hook", () => {
  const text = "<script setup>function useId() { return useRoute().id; }</script>";
  expect(rewrite("add-context", text, {}, { path: "A.vue" }).functions).toEqual(["useId"]);
});
