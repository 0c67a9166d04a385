import { expect, test } from "vitest";
import { openPage, serve } from "../support/browser.ts";
import { tsconfig, type Project } from "../support/project.ts";
import { linkTools } from "../tools/tools.ts";
import { BROWSER_TREE, RESULT, shop } from "./shop.ts";

const WORKER_START = `new Worker(new URL("./main.ts", import.meta.url), { type: "module" });\n`;

const COUNTER = `import { useState } from "react";
import { createRoot } from "react-dom/client";

function useCount(start: number) {
  const [count, setCount] = useState(start);
  function add(step: number) {
    setCount(count + step);
  }
  return { count, add };
}

function Counter({ start }: { start: number }) {
  const { count, add } = useCount(start);
  const onClick = () => add(2);
  return <button onClick={onClick}>count {count}</button>;
}

createRoot(document.querySelector("main")!).render(<Counter start={1} />);
`;

const viteShop = (entry: string, files = {}) =>
  shop(
    {
      "tsconfig.json": tsconfig({ module: "preserve", noEmit: true, jsx: "react-jsx" }),
      "index.html": `<main></main><script type="module" src="/src/${entry}"></script>`,
      ...files,
    },
    "",
  );

/** Vite warns on stderr of a Node module or an `eval` in a bundle. */
function bundle(project: Project) {
  linkTools(project);
  const { code, err } = project.node(["node_modules/vite/bin/vite.js", "build"], {
    env: { NODE_ENV: "production" },
  });
  expect({ code, err }).toEqual({ code: 0, err: "" });
  return serve(project.path("dist"));
}

test.for([
  { place: "page", entry: "main.ts" },
  { place: "worker", entry: "start.ts" },
])("a Vite bundle prints the tree from a $place", async ({ entry }, context) => {
  const { page, logged, errors } = await openPage(context);
  await page.goto(await bundle(viteShop(entry, { "src/start.ts": WORKER_START })));
  await expect.poll(() => logged, { timeout: 30_000 }).toEqual([...BROWSER_TREE, RESULT]);
  expect(errors).toEqual([]);
});

test("a traced React component renders, and its handlers run", async (context) => {
  const { page, logged, errors } = await openPage(context);
  const project = viteShop("counter.tsx", { "src/counter.tsx": COUNTER });
  project.fnwrap("add-context", "src/counter.tsx");
  project.fnwrap("add-trace", "src/counter.tsx");
  await page.goto(await bundle(project));
  await page.getByText("count 1").click();
  await page.getByText("count 3").waitFor();

  const render = [
    "[+] Entering Counter(start = 1)",
    " [+] Entering useCount(start = 1)",
    expect.stringMatching(/^ \[-] Exiting useCount = /),
    "[-] Exiting Counter = <button>",
  ];
  expect(logged).toEqual([
    ...render,
    "[+] Entering onClick()",
    " [+] Entering add(step = 2)",
    " [-] Exiting add = undefined",
    "[-] Exiting onClick = undefined",
    ...render,
  ]);
  expect(errors).toEqual([]);
});
