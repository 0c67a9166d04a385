import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { openPage, serve } from "../support/browser.ts";
import { NODE_VERSIONS, nodeOf } from "../support/nodes.ts";
import { lines, Project } from "../support/project.ts";
import { linkTools, requireTool } from "../tools/tools.ts";

const sample = (name: string) => fs.readFileSync(new URL(name, import.meta.url), "utf8");

function showing(files: Record<string, string>) {
  const project = new Project({
    "package.json": '{ "type": "module" }',
    "src/show.js": "export function show(...values) {}\nexport function greet(user) {}\n",
    ...files,
  });
  project.fnwrap("add-trace", "src/show.js", "--enable", "show");
  project.fnwrap("add-logfn", "src/show.js", "--enable", "greet", "--pre", "greets {user.name}");
  linkTools(project);
  return project;
}

const shown = (logged: string[]) =>
  logged.flatMap(
    (line) => /Entering show\(values = \[(.*)\]\)|(greets .*)/.exec(line)?.slice(1).join("") ?? [],
  );

const ON_A_SERVER = {
  http: [
    "IncomingMessage(GET /orders/42), ServerResponse(201), Socket(open)",
    "ClientRequest(GET /orders/42), IncomingMessage(201), Server(listening)",
    "Http2ServerRequest(GET /two), Http2ServerResponse(200)",
  ],
  web: [
    "Request(PUT http://shop.test/cart), Response(404)",
    'Headers { accept: "text/html", authorization: [redacted] }, URLSearchParams { page: "2" }, FormData { password: [redacted], file: File(a.txt text/plain 3 bytes) }',
    'Blob(3 bytes), AbortController(not aborted), AbortSignal(aborted: "late")',
    "ReadableStream(unlocked), WritableStream(unlocked), TransformStream",
    "EventTarget, saved event with { id: 1 }",
  ],
  node: [
    "Timeout(repeating 500 ms), PassThrough(open), PassThrough(destroyed), Queue(listeners for 1 event) { jobs: [1] }",
    "Timeout(ended), ChildProcess(node ended with 0)",
  ],
  own: [
    'Request { method: "GET" }, { req: Signed(200), user: "kim" }, Listed { a: "b" }',
    "[Proxy], {}, [Proxy]",
    "0",
  ],
  vue: [
    '{ name: "kim", tags: ["a"] }, ["a"], Map(1) { "tea" => 8 }, Map(1) { "tea" => 8 }, Ref({ a: 1 }), Ref("kim"), Computed(undefined)',
    "greets kim",
    "0",
  ],
  // Last, because Hono's server replaces `Request` and `Response`.
  frameworks: [
    "IncomingMessage(GET /orders/42), ServerResponse(202)",
    "Context(GET /orders/42), Request(GET /orders/42), Response(404)",
    "Request(GET /orders/42), Reply(200)",
    "Context(GET http://localhost/orders/42), HonoRequest(GET http://localhost/orders/42), Request(GET http://localhost/orders/42), Response(202)",
    "Context(GET /orders/42), HonoRequest(GET http://host/orders/42), Request(GET http://host/orders/42), Response(202)",
  ],
};

describe("a server's values print as summaries", () => {
  function check(node: string) {
    const project = showing({ "main.js": sample("values-server.txt") });
    const { out, err, code } = project.exec(node, ["main.js", ...Object.keys(ON_A_SERVER)]);
    expect(code, err).toBe(0);
    const logged = lines((err + out).replace(/127\.0\.0\.1:\d+/g, "host"));
    expect(shown(logged)).toEqual(Object.values(ON_A_SERVER).flat());
  }
  test("on this Node", () => check(process.execPath));
  test.for(NODE_VERSIONS)("on Node %i", (major, context) => check(nodeOf(major, context)));
});

test("jsdom's nodes and events print as a browser's do", () => {
  const project = showing({
    "main.js": `import { JSDOM } from "jsdom";
import { show } from "./src/show.js";
const input = new JSDOM('<input name="q" value="tea">').window.document.querySelector("input");
input.addEventListener("click", show);
input.click();`,
  });
  const { out, err } = project.node(["main.js"]);
  expect(shown(lines(err + out))).toEqual(['click on <input name="q" value="tea">']);
});

test("a page's values print as summaries, and no effect runs again", async (context) => {
  const { page, logged, errors } = await openPage(context);
  const compiled = requireTool("svelte/compiler").compileModule(sample("values-page.txt"), {
    filename: "main.svelte.js",
  });
  const project = showing({
    "index.html": '<main></main><script type="module" src="/src/main.js"></script>',
    "src/main.js": compiled.js.code,
  });
  const built = project.node(["node_modules/vite/bin/vite.js", "build"]);
  expect(built.code, built.err).toBe(0);
  await page.goto(await serve(project.path("dist")));
  await expect.poll(() => errors.length > 0 || logged.includes("done")).toBe(true);
  expect(errors).toEqual([]);
  expect(shown(logged)).toEqual([
    '<input#email value="kim">, <input value=[redacted]>, #text "Go", #document, Window',
    "<button>, <Cart>, <Cart>",
    "click on <button>, click on <button>",
    'Headers { accept: "text/html" }, Response(200), AbortController(not aborted)',
    '{ name: "kim" }, Ref(7)',
    "greets kim",
    "{ id: 1 }",
    "[Vue component]",
    "{ state: [$state] }",
    "greets [$state]",
  ]);
});
