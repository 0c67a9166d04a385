import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { lines, Project, tsconfig } from "../support/project.ts";
import { toolsFolder } from "../tools/folder.js";
import { linkFrameworks, requireFramework } from "./frameworks.ts";

const SAMPLE = fs.readFileSync(new URL("react-sample.txt", import.meta.url), "utf8");
const parserOpts = { plugins: ["jsx", "typescript"] };

function reactProject(files: Record<string, string>) {
  const options = { jsx: "react-jsx", declaration: true, allowUnreachableCode: false };
  const project = new Project({ "tsconfig.json": tsconfig(options), ...files });
  linkFrameworks(project);
  return project;
}

function transform(code: string, plugin: string, options: object): string {
  const plugins = [[requireFramework(plugin), options]];
  const settings = { filename: "app.tsx", parserOpts, plugins, configFile: false };
  return requireFramework("@babel/core").transformSync(code, settings).code;
}

const compile = (code: string, options = {}) =>
  transform(code, "babel-plugin-react-compiler", options);
const refresh = (code: string) =>
  transform(code, "react-refresh/babel", { skipEnvCheck: true, emitFullSignatures: true });

/** What the linter, the Compiler and Fast Refresh make of a file. */
function verdicts(code: string) {
  const events: string[] = [];
  compile(code, {
    logger: { logEvent: (_, { kind, fnName }) => events.push(`${kind} ${fnName}`) },
  });
  const config = {
    ...requireFramework("eslint-plugin-react-hooks").configs.flat.recommended,
    files: ["**/*.tsx"],
    languageOptions: { parser: requireFramework("typescript-eslint").parser },
  };
  const messages = new (requireFramework("eslint").Linter)().verify(code, [config], "app.tsx");
  const signatures = refresh(code).match(/"use\w*\{.*"|RefreshReg\$\(.*/g);
  return { events, rules: messages.map(({ ruleId }) => ruleId), signatures };
}

/** Runs `src/main.jsx`, after `prepare` has had each source. */
function run(project: Project, prepare = (code: string) => code, env?: Record<string, string>) {
  const ts = requireFramework("typescript");
  const compilerOptions = { jsx: "react-jsx", module: "esnext", target: "es2022" };
  for (const name of fs.readdirSync(project.path("src"))) {
    const text = project.read(`src/${name}`);
    const code = name.startsWith("app") ? prepare(text) : text;
    const fileName = name.replace(/\.js$/, ".ts");
    const { outputText } = ts.transpileModule(code, { compilerOptions, fileName });
    project.write(`dist/${name.replace(/\.\w+$/, ".js")}`, outputText);
  }
  const result = project.node(["dist/main.js"], { env });
  expect(result.code, result.err).toBe(0);
  return result;
}

test.each([
  [[["add-trace"]]],
  [
    [
      ["add-logfn", "--keep-lines"],
      ["add-trace", "--anonymous", "--disable", "List/useState"],
    ],
  ],
])("%j leaves React's tools and the types as they were", (commands) => {
  const project = reactProject({ "src/app.tsx": SAMPLE });
  const before = verdicts(SAMPLE);
  expect(before.rules).toEqual(["react-hooks/set-state-in-effect"]);
  expect(before.events.filter((event) => !event.startsWith("CompileSuccess"))).toEqual([]);
  project.tsc();
  const types = project.read("dist/app.d.ts");

  for (const command of commands) project.fnwrap(...command, "src");
  const code = project.read("src/app.tsx");
  expect(verdicts(code)).toEqual(before);
  expect(code.match(/traceEntry\(\s*"\w+/g)).toEqual(['traceEntry("useSize', 'traceEntry("Sorted']);
  project.tsc();
  expect(project.read("dist/app.d.ts")).toBe(types);
  for (const command of commands) expect(project.selected(...command, "src")).toEqual([]);
  project.fnwrap("unwrap");
  expect(project.read("src/app.tsx")).toBe(SAMPLE);
});

describe("on the server", () => {
  const app = `import { Suspense, use, useState } from "react";
export const plain = (n) => n;
function useData(promise) { return plain(use(promise)); }
function Slow({ promise }) { return <b>{useData(promise)}</b>; }
function Spinner({ ...rest }) { return <i>{plain("wait")}</i>; }
export function Shell({ promise }) {
  return <Suspense fallback={<Spinner />}><Slow promise={promise} /></Suspense>;
}
function useBroken() { useState(0); throw new Error("no"); }
export function Broken() { return <b>{useBroken()}</b>; }
export async function Page({ id }) { await null; return <p>{plain(id)}</p>; }
`;
  const main = `import { renderToString } from "react-dom/server";
import { Broken, Page, plain, Shell } from "./app.js";
console.log(renderToString(<Shell promise={new Promise(() => {})} />).includes("wait"));
for (const n of [1, 2]) try { renderToString(<Broken />); } catch { plain(n); }
const pages = [Page({ id: "a" }), Page({ id: "b" })];
plain(3);
await Promise.all(pages);
plain(4);
`;
  const env = { NODE_ENV: "production" };
  function traced() {
    const project = reactProject({ "src/app.jsx": app, "src/main.jsx": main });
    project.fnwrap("add-trace", "src/app.jsx");
    return project;
  }

  test("depth recovers after a suspension and a throw, and follows async components", () => {
    const { out, err } = run(traced(), undefined, env);
    expect(out).toBe("true\n");
    const entries = lines(err).flatMap(
      (line) => /^( *)\[\+] Entering (\w+)/.exec(line)?.slice(1).join("") ?? [],
    );
    expect(entries.join()).toBe(
      "Shell,Slow, useData,Spinner, plain,Broken, useBroken,plain,Broken, useBroken,plain," +
        "Page,Page,plain, plain, plain,plain",
    );
    expect(err).toContain(' [-] Exiting plain = "b"\n[-] Exiting Page = <p>\n');
  });

  test("the report does not count a suspended call as hung", () => {
    const project = traced();
    run(project, undefined, { ...env, FNWRAP_OUT: "trace.jsonl" });
    const { functions } = JSON.parse(project.fnwrap("report", "trace.jsonl", "--json").out);
    expect(functions).toContainEqual(
      expect.objectContaining({ name: "Slow", calls: 1, unfinished: 0, totalMicroseconds: 0 }),
    );
  });
});

describe("in a page", () => {
  const page = `import { createRequire } from "node:module";
const { window } = new (createRequire(process.env.TOOLS)("jsdom").JSDOM)("<div></div>");
Object.assign(globalThis, { window, document: window.document });
globalThis.navigator ??= window.navigator;
const { default: refresh } = await import("react-refresh/runtime");
refresh.injectIntoGlobalHook(window);
globalThis.__REACT_DEVTOOLS_GLOBAL_HOOK__ = window.__REACT_DEVTOOLS_GLOBAL_HOOK__;
globalThis.$RefreshReg$ = refresh.register;
globalThis.$RefreshSig$ = refresh.createSignatureFunctionForTransform;
const { flushSync } = await import("react-dom");
const root = (await import("react-dom/client")).createRoot(document.body.firstChild);
const { Counter } = await import("./app.js");
flushSync(() => root.render(<Counter />));
const click = () => flushSync(() => document.querySelector("button").click());
`;
  const app = `import { useEffect, useState } from "react";
function useOptions() { const [size] = useState(1); return { size }; }
function Label({ text }) { return <i>{text}</i>; }
export function Counter() {
  const [count, setCount] = useState(0);
  const options = useOptions();
  useEffect(() => console.log("effect"), [options]);
  return <button onClick={() => setCount(count + 1)}>{count}<Label text="!" /></button>;
}
`;
  const env = { TOOLS: `${toolsFolder}/package.json` };

  test("Fast Refresh keeps the state when the wrappers go in", () => {
    const main = `${page}click(); await import("./app2.js");
flushSync(() => refresh.performReactRefresh());
console.log(document.body.textContent);`;
    const project = reactProject({ "src/app.jsx": app, "src/app2.jsx": app, "src/main.jsx": main });
    project.fnwrap("add-trace", "src/app2.jsx");
    const { out, err } = run(project, refresh, env);
    expect(lines(out).at(-1)).toBe("1!");
    expect(err).toContain(" [-] Exiting useOptions = { size: 1 }\n");
  });

  test("the Compiler still memoises the object that a hook returns", () => {
    const main = `${page}click(); click(); console.log(document.body.textContent);`;
    const project = reactProject({ "src/app.jsx": app, "src/main.jsx": main });
    project.fnwrap("add-trace", "src/app.jsx");
    const { out, err } = run(project, compile, env);
    expect(out).toBe("effect\n2!\n");
    expect(err.match(/^\[-] Exiting Counter = <button>$/gm)).toHaveLength(3);
  });
});
