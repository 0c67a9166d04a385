import fs from "node:fs";
import path from "node:path";
import { format } from "prettier";
import { expect, test } from "vitest";
import { transforms } from "../../src/transforms/index.ts";
import { type Rule, sync } from "../../src/transforms/sync.ts";
import { repository } from "../support/project.ts";

const FILE = { path: "a.ts", packageType: "module" } as const;
const SOURCE = `export function add(a: number, b: number): number {
  return a + b;
}
export const half = async (n: number) => n / 2;
`;
const rule = (command: string, options = {}): Rule => ({ command, options });
const [context, trace, log] = [rule("add-context"), rule("add-trace"), rule("add-logfn")];
const hook = (options: object) => rule("wrap-with", { decorator: "hooks#retry(3)", ...options });

const synced = (text: string, rules: Rule[], file: { path: string } = FILE) =>
  sync.prepare({ rules })(text, { ...file, rules: rules.map((_, index) => index) });
const byHand = (text: string, rules: Rule[]) =>
  rules.reduce(
    (code, { command, options }) =>
      transforms.find(({ name }) => name === command)!.prepare(options)(code, FILE).code,
    text,
  );

const SETS = [
  [],
  [context],
  [context, hook({})],
  [hook({}), context],
  [context, log, hook({ decorator: "hooks#retry(4)" })],
  [trace, rule("add-context", { message: "in {fn}", enable: ["add"] })],
  [hook({ pre: "tick();" }), hook({ pre: "tick();", decorator: "hooks#cache" })],
  [rule("wrap-with", { pre: "tick();" })],
];

test.each(SETS.map((rules) => [rules]))("from any rules to %j, as the commands would", (rules) => {
  const wanted = byHand(SOURCE, rules);
  expect(synced(SOURCE, rules).code).toBe(wanted);
  // An import or a wrapper that is there already keeps its place and its form.
  const parts = (code: string) => [
    code.match(/^import.*/gm)?.sort(),
    code.match(/fnwrap\.\w+|tick|\w+: (?:retry\(\d\)|cache|".*?")/g),
  ];
  for (const earlier of SETS) {
    const { code } = synced(byHand(SOURCE, earlier), rules);
    expect(parts(code)).toEqual(parts(wanted));
    expect(synced(code, rules).code).toBe(code);
    expect(synced(code, []).code).toBe(SOURCE);
  }
  expect(synced(wanted, rules)).toMatchObject({ code: wanted, functions: [], unwrapped: [] });
});

test("of two rules for one wrapper, the later counts", () => {
  for (const [first, second] of [
    [context, rule("add-context", { disableArgs: ["b"] })],
    [trace, rule("add-trace", { time: true })],
  ]) {
    const { code } = synced(SOURCE, [first, second]);
    expect(code).toBe(byHand(SOURCE, [second]));
    expect(synced(code, [first, second]).code).toBe(code);
  }
});

test("wrappers follow a rename, and a formatter makes none stale", async () => {
  const rules = [context, log, hook({ pre: "tick($fn, $args);" })];
  const rename = (text: string) =>
    text.replace("function add(a:", "function sum(c:").replace("a + b", "c + b");
  const wrapped = byHand(SOURCE, rules);
  expect(synced(rename(wrapped), rules).code).toBe(byHand(rename(SOURCE), rules));
  const formatted = await format(wrapped, { parser: "typescript", printWidth: 40, semi: false });
  expect(synced(formatted, rules).code).toBe(formatted);
});

test("an edited wrapper stays and is named, and fnwrap-ignore protects any", () => {
  const edited = byHand(SOURCE, [rule("wrap-with", { pre: "tick();" })]).replace(
    "tick()",
    "tock()",
  );
  const { code, skipped } = synced(edited, []);
  expect(code.match(/t.ck/g)).toEqual(["tock"]);
  expect(skipped).toMatchObject([{ name: "add", code: "edited" }]);

  const traced = byHand(SOURCE, [trace]).replace("export const", "// fnwrap-ignore\nexport const");
  expect(synced(traced, [context])).toMatchObject({ functions: ["add"], unwrapped: [] });
  expect(synced(traced, [])).toMatchObject({ unwrapped: ["add"] });
});

test("a type error is recorded while a rule asks for that wrapper", () => {
  const checked = { ...FILE, typeErrors: [0], recordsTypeErrors: true };
  const { code } = synced(SOURCE, [trace], checked);
  expect(code).toContain("fnwrap:type-error trace");
  expect(synced(code, [trace])).toMatchObject({ code, skipped: [{ code: "type-error" }] });
  expect(synced(code, []).code).toBe(SOURCE);
});

const hazards = path.join(repository, "test/fixtures/hazards");
test.each(fs.readdirSync(hazards).filter((name) => /\.[cm]?[jt]sx?$/.test(name)))(
  "%s settles at once, and comes out again",
  (name) => {
    const [text, file] = [fs.readFileSync(path.join(hazards, name), "utf8"), { path: name }];
    const rules = [context, log, hook({})];
    const { code } = synced(text, rules, file);
    expect(synced(code, rules, file).code).toBe(code);
    expect(synced(synced(code, [...rules, trace], file).code, rules, file).code).toBe(code);
    expect(synced(code, [], file).code).toBe(synced(text, [], file).code);
  },
);
