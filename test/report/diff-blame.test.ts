import { expect, test } from "vitest";
import { call, compare, failed, passed, traceOf } from "./diff-support.ts";
import { enter, exit } from "./traces.ts";

test("the innermost is named, and not those that hand its result on", async () => {
  const run = (n: string) => [
    call("order", n, [call("price", n, [call("tax(n = 1)", n)]), call(`log(n = ${n})`, n)]),
  ];
  const { suspects, text } = await compare(run("2"), run("3"));
  expect(suspects).toEqual([{ name: "tax", file: "a.js", line: 116 }]);
  expect(text).toMatch(
    /order\(\).*\n +price\(\).*\n +tax\(n = 1\)\n +good: returns 2\n +bad: {2}returns 3\n/,
  );
});

test.for([
  ["passed on something else", [call("b(n = 2)", "2")], "calls b(n = 2)"],
  ["left out a call", [], "no such call"],
  ["made another call", [call("b(n = 1)", "1"), call("c", "1")], "calls c()"],
] as const)("a caller that %s is named, and not its callee", async ([deed, calls, line]) => {
  const { names, text } = await compare(
    [call("a", "0", [call("b(n = 1)", "1")])],
    [call("a", "0", [...calls])],
  );
  expect(names).toEqual(["a"]);
  expect(text).toContain(deed);
  expect(text).toContain(`bad:  ${line}`);
});

test("a call that is left out is shown with what came of it", async () => {
  const { text } = await compare([call("a", "1", [call("b", "1")])], [call("a", "0")]);
  expect(text).toMatch(/good: calls b\(\), then returns 1\n +bad: {2}no such call, then returns 0/);
});

test("a callee is named when its caller then leaves out a call", async () => {
  const good = call("a", "1", [call("isOn", "true"), call("work", "1")]);
  expect((await compare([good], [call("a", "0", [call("isOn", "false")])])).names).toEqual([
    "isOn",
  ]);
});

test.for([
  ["throws Error: no", call("b", "Error: no", [], { threw: true })],
  ["does not finish", call("b")],
  ["returns 1; changes list = [2]", call("b", "1", [], { changed: "list = [2]" })],
] as const)("a function that %s is named", async ([line, bad]) => {
  const { names, text } = await compare(
    [call("a", "1", [call("b", "1")])],
    [call("a", bad.value, [bad])],
  );
  expect(names).toEqual(["b"]);
  expect(text).toContain(`bad:  ${line}`);
});

test("a setter comes before the getter that shows its work", async () => {
  const run = (n: string) => [
    call("set(n = 1)", "0", [], { changed: `this = ${n}` }),
    ...[1, 2, 3].map(() => call("get", n)),
  ];
  expect((await compare(run("1"), run("2"))).names).toEqual(["set", "get"]);
});

test("a test that broke counts for more than an earlier one that did not", async () => {
  const { names, text } = await compare(
    [passed("one", call("roll", "1")), passed("two", call("tax", "1"))],
    [passed("one", call("roll", "5")), failed("two", call("tax", "2"))],
  );
  expect(names).toEqual(["tax", "roll"]);
  expect(text).toContain("1 test broke: two");
});

test("a function that varies within the good run counts for less", async () => {
  const run = (a: string, b: string, tax: string) => [
    call("roll", a),
    call("roll", b),
    call("tax", tax),
  ];
  const tests = (verdict: typeof passed, ...values: [string, string, string]) => [
    passed("one", call("roll", values[1])),
    verdict("two", ...run(...values)),
  ];
  const { names } = await compare(tests(passed, "1", "2", "1"), tests(failed, "3", "4", "2"));
  expect(names).toEqual(["tax", "roll"]);
});

test("a call made while a module loads comes before its consequences in tests", async () => {
  const { names } = await compare(
    [call("setUp", "1"), passed("t", call("get", "1"))],
    [call("setUp", "2"), failed("t", call("get", "2"))],
  );
  expect(names).toEqual(["setUp", "get"]);
});

test("the order of processes, tests and calls is no difference", async () => {
  const [a, b] = [call("f(n = 1)", "1"), call("f(n = 2)", "2")];
  const [one, two] = [passed("one", a, b), passed("two", b)];
  const good = traceOf(
    { pid: 1, steps: [a] },
    { pid: 2, steps: [b] },
    { pid: 3, steps: [one, two] },
  );
  const bad = traceOf(
    { pid: 4, steps: [two, passed("one", b, a)] },
    { pid: 5, steps: [b] },
    { pid: 6, steps: [a] },
  );
  expect((await compare(good, bad)).same).toBe(true);
});

test("concurrent calls may swap their answers, and calls in a row may not", async () => {
  const ends = (values: string[]) => values.map((value, i) => exit(2, i + 1, { value }));
  const begins = [1, 2].map((id) => enter(1, id, 0, "take"));
  const together = (...values: string[]) => [...begins, ...ends(values)].join("");
  const inARow = (...values: string[]) =>
    ends(values)
      .map((end, i) => begins[i] + end)
      .join("");
  expect((await compare(together("1", "2"), together("2", "1"))).same).toBe(true);
  expect((await compare(inARow("1", "2"), inARow("2", "1"))).names).toEqual(["take"]);
});

test("functions that moved or were renamed are found, and reported at their new place", async () => {
  const run = (shift: number, name: string, file: string, last: string) => [
    call(
      "main",
      "0",
      [
        call("check", "1", [], { line: 110 + shift }),
        call(name, "2", [], { line: 115 + shift }),
        call("util", "3", [], { file }),
        call("check", last, [], { line: 120 + shift }),
      ],
      { line: 100 + shift },
    ),
  ];
  const { suspects } = await compare(run(0, "old", "a.js", "4"), run(10, "young", "b.js", "5"));
  expect(suspects).toEqual([{ name: "check", file: "a.js", line: 130 }]);
});

test("a namesake on another line is another callee", async () => {
  const check = (line: number) => call("check", `${line}`, [], { line });
  const run = (line: number) => [call("a", "0", [check(line)]), call("z", "0", [check(105)])];
  expect((await compare(run(100), run(110))).names).toEqual(["a"]);
});

test("a trace without places and tests is compared with one that has them", async () => {
  const old = [call("a", "1", [call("b", "1", [], { file: undefined })], { file: undefined })];
  expect((await compare(old, [passed("t", call("a", "1", [call("b", "1")]))])).same).toBe(true);
  expect((await compare(old, [failed("t", call("a", "2", [call("b", "2")]))])).names).toEqual([
    "b",
  ]);
});

test("changes are not compared when one trace was recorded without them", async () => {
  const run = (changed?: string) => ["a", "b", "c"].map((name) => call(name, "1", [], { changed }));
  const { same, text } = await compare(run("this = 1"), run());
  expect(same).toBe(true);
  expect(text).toContain("bad was recorded without --mutations");
});

test("tests that broke or are new are a difference without a suspect", async () => {
  const { same, names, text } = await compare(
    [passed("one", call("a", "1"))],
    [failed("one", call("a", "1")), passed("two", call("b", "1"))],
  );
  expect([same, names]).toEqual([false, []]);
  expect(text).toContain("1 test broke: one\n1 test ran only in bad: two\nNo traced function");
});

test("a chain deeper than the stack is compared", async () => {
  const ids = Array.from({ length: 20_000 }, (_, i) => i + 1);
  const run = (value: string) =>
    ids.map((id) => enter(1, id, id - 1, id < ids.length ? "down" : "leaf")).join("") +
    ids
      .toReversed()
      .map((id) => exit(2, id, { value }))
      .join("");
  const { names, text } = await compare(run("1"), run("2"));
  expect(names).toEqual(["leaf"]);
  expect(text).toContain("… 19,995 calls");
});

test("the text fits a screen, shows the part that differs, and obeys nothing", async () => {
  const run = (n: number) =>
    Array.from({ length: 30 }, (_, i) => {
      const value = `[${"1, ".repeat(300)}"\x1b[2J\n${n}", ${"1, ".repeat(300)}]`;
      const inner = call(`f${i}\x1b(a = ${"x".repeat(900)})`, value, [], { line: i + 1 });
      const nested = [..."abcdefgh"].reduce((callee, name) => call(name, "0", [callee]), inner);
      return (n === 1 ? passed : failed)(`test\x07${i}`, nested);
    });
  const { text, names } = await compare(run(1), run(2));
  expect(names).toHaveLength(30);
  const lines = text.split("\n");
  expect(lines.length).toBeLessThanOrEqual(42);
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(160);
  expect(lines.join("")).not.toMatch(/\p{Cc}/u);
  expect(text).toMatch(/good: returns \[1, .*….*1", 1.*…\n.*bad: .*2", 1/);
});
