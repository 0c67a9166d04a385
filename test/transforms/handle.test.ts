import { expect, test } from "vitest";
import { lines, Project } from "../support/project.ts";

const HOOKS = `const useValue = (n) => n
function useEarly(n) {
  if (useValue(n) === 0) return
  if (n === 1) {
    return
  }
  switch (n) { case 2: return; }
  useValue(n) // last
}
function useTight(n){useValue(n)}
const useArrow = (...ref) =>
  [ref, useValue(ref)]
function useNested(n) { useValue(n); return { useInner() { useValue(n) } }; }
for (const n of [0, 1, 2, 3]) useEarly(n)
useTight(4), useArrow(5), useNested(6).useInner()
`;

test.each([
  [[], "trace"],
  [[], "logfn"],
  [["--keep-lines"], "trace"],
  [["--keep-lines"], "logfn"],
])("every way out of a hook has an exit, with %j, and %s comes off first", (flags, first) => {
  const project = new Project({ "src/main.js": HOOKS });
  const chosen = ["src", "--disable", "useValue", ...flags];
  project.fnwrap("add-trace", ...chosen);
  project.fnwrap("add-logfn", ...chosen);
  const exits = () =>
    lines(project.node(["src/main.js"]).err).filter((it) => /Exiting|>>>/.test(it));
  expect(exits()).toHaveLength(16);
  expect(project.selected("add-trace", ...chosen)).toEqual([]);
  project.fnwrap("unwrap", "--only", first);
  expect(exits()).toHaveLength(8);
  project.fnwrap("unwrap");
  expect(project.read("src/main.js")).toBe(HOOKS);
});

test("a handle that is used again prints nothing and leaves depth alone", () => {
  const project = new Project({ "tsconfig.json": null, "src/a.js": "export function f() {}\n" });
  project.fnwrap("add-trace", "src");
  project.write(
    "src/main.js",
    `${lines(project.read("src/a.js"))[0]}
import { f } from "./a.js";
const start = () => fnwrap.traceHandle("Kept", {});
const [used, left] = [start(), start()];
used.result = 1;
fnwrap.trace("outer", {}, () => { used.result = 2; left.result = 3; f(); });
`,
  );
  expect(lines(project.node(["src/main.js"]).err).slice(2, -2)).toEqual([
    "[-] Exiting Kept = 1",
    "[+] Entering outer()",
    "[-] Exiting Kept = 3",
    " [+] Entering f()",
  ]);
});

test.each(["trace", "logfn"])(
  "a component with only an entry line is up to date for add-%s",
  (kind) => {
    const line = `  fnwrap.${kind}Entry("Badge", { label });\n`;
    const code = `import * as fnwrap from "./fnwrap.runtime.js";
export function Badge({ label }) {\n${line}  return <b>{label}</b>;\n}\n`;
    const project = new Project({ "src/badge.jsx": code });
    expect(project.selected(`add-${kind}`, "src")).toEqual([]);
  },
);
