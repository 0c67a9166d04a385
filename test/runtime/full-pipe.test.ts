import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const TRACE = "[+] Entering add(a = 1)\n[-] Exiting add = 2\n";

test.each([
  ["console.error", "", "X\n" + TRACE + "last\n"],
  ["console.log", "", "X\n" + TRACE + "last\n"],
  ["console.error", "process.exit();", "X\n" + TRACE],
])("our lines follow a long line of %s that fills the pipe %s", (print, end, expected) => {
  const project = new Project({
    "src/main.js": `const add = (a) => a + 1;\n${print}("x".repeat(2e5));\nadd(1);\n${print}("last");${end}`,
  });
  project.fnwrap("add-trace", "src");
  const { out } = project.exec("sh", ["-c", "node src/main.js 2>&1 | (sleep 1; cat)"]);
  expect(out.replace(/x{1000,}/g, "X")).toBe(expected);
});
