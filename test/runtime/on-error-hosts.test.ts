import { describe, expect, test } from "vitest";
import { openPage, serve } from "../support/browser.ts";
import { bun, deno } from "../tools/tools.ts";
import { usePrograms } from "./programs.ts";

const { at, exec, save, write } = usePrograms();
const CALL = `fnwrap.configure({ mode: "on-error" }); fnwrap.trace("id", { n: 1 }, () => 1);`;
const env = { DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: at(".deno") };
const HELD = [
  "fnwrap: the last calls before an uncaught error",
  "[+] Entering id(n = 1)",
  "[-] Exiting id = 1",
];

describe.each([
  ["an uncaught error", `setTimeout(() => { throw new Error("down"); });`],
  ["an unhandled rejection", `Promise.reject(new Error("down"));`],
])("%s prints the held calls", (_, crash) => {
  test.each([
    ["Bun", bun, ["--no-install"]],
    ["Deno", deno, ["run", "--quiet", "--cached-only"]],
  ])("in %s", (_, program, args) => {
    save(CALL + crash);
    const { status, err } = exec(program(), [...args, "main.js"], { env });
    expect([status, ...err.filter((line) => HELD.includes(line))]).toEqual([1, ...HELD]);
    expect(err.join("\n")).toContain("down");
  });

  test("in a page", async (context) => {
    const { page, logged, errors } = await openPage(context);
    save(CALL + crash);
    write("index.html", '<script type="module" src="/main.js"></script>');
    await page.goto(await serve(at(".")));
    await expect.poll(() => logged, { timeout: 30_000 }).toEqual(HELD);
    expect(errors.map(({ message }) => message)).toEqual(["down"]);
  });
});

test.each(["process.exit(1);", "process.exitCode = 1;"])("Bun is silent after %s", (ending) => {
  save(CALL + ending);
  expect(exec(bun(), ["--no-install", "main.js"], { env })).toEqual({
    status: 1,
    out: [],
    err: [],
  });
});
