import { expect, test } from "vitest";
import { call, compare, failed, NOW, passed } from "./diff-support.ts";

const HOUR = 3_600_000;
const iso = (time: number) => new Date(time).toISOString();
const HEX = ['"9f86d081884c7d659a2feaa0c55ad015"', '"60303ae22b998861bce3b28f33eec1be"'];

test.for([
  ["now", `{ at: ${NOW + 3} }`, `{ at: ${NOW + HOUR + 41} }`],
  ["now in seconds", `${NOW / 1000}`, `${(NOW + HOUR) / 1000}`],
  ["a date", `Date(${iso(NOW)})`, `Date(${iso(NOW + HOUR + 9)})`],
  ["an expiry", `"${iso(NOW + 48 * HOUR)}"`, `"${iso(NOW + 49 * HOUR + 20)}"`],
  ["a time of day", '"[12:20:00] up"', '"[13:20:00] up"'],
  ["a time in a name", `"job-${NOW}"`, `"job-${NOW + HOUR}"`],
  ["a duration", '{ elapsed: 12, text: "in 3ms" }', '{ elapsed: 9, text: "in 14ms" }'],
  ["a UUID", '"3b241101-e2bb-4255-8caf-4136c566a962"', '"f47ac10b-58cc-4372-a567-0e02b2c3d479"'],
  ["random bytes", ...HEX],
  ["a nanoid", '"V1StGXR8_Z5jdHi6B-myT"', '"-kTqPwzLmNaXbYcRdSeUf"'],
  ["base 36", '{ id: "k3j9x2mq1a" }', '{ id: "pqzhtrwmvbn" }'],
  ["Math.random()", "{ luck: 0.7281946350182736 }", "{ luck: 0.09183746501928374 }"],
  ["a port", '"http://127.0.0.1:41235/a"', '"http://127.0.0.1:50112/a"'],
  ["a pid", '"lock 4101"', '"lock 4202"'],
  ["a temporary folder", '"/tmp/up-abcdef/a.txt"', '"/tmp/up-ghijkl/a.txt"'],
  ["the root", '"/home/kim/shop/src/a.js"', '"/tmp/copy/src/a.js"'],
  ["the root on Windows", '"C:\\\\shop\\\\a.js"', '"D:\\\\b\\\\shop\\\\a.js"'],
])("%s is no difference, as a result or an argument", async ([, good, bad]) => {
  const run = (value: string) => [
    call("main", "1", [call('make(kind = "a")', value), call(`use(it = ${value})`, "1")]),
  ];
  expect(await compare(run(good), run(bad))).toMatchObject({ same: true, names: [] });
});

test.for([
  ["due(days = 1)", '"2020-01-02T00:00:00.000Z"', '"2020-01-03T00:00:00.000Z"'],
  ["due(days = 1)", '"2026-03-05"', '"2026-03-06"'],
  ["expiry(days = 1)", `${NOW + 24 * HOUR}`, `${NOW + 2 * HOUR}`],
  ["stats", "{ share: 0.3333333333333333 }", "{ share: 0.30000000000000004 }"],
  ["root(n = 2)", "1.4142135623730951", "1.2599210498948732"],
  ['hash(text = "a")', ...HEX],
  ['pick(list = ["a1b2c3", "x9y8z7"])', '"a1b2c3"', '"x9y8z7"'],
  ["config", "{ port: 3000 }", "{ port: 3001 }"],
  ["film", "{ duration: 5400 }", "{ duration: 90 }"],
  ["total", "41235", "50112"],
  ["route", '"/api/users"', '"/api/teams"'],
  ["entry", '"/home/kim/a.js"', '"/home/kim/b.js"'],
  ["user", '"user12"', '"user13"'],
  ["order", `{ at: ${NOW}, total: 1 }`, `{ at: ${NOW + HOUR}, total: 2 }`],
])("%s really differs with %s and %s", async ([head, good, bad]) => {
  const { names } = await compare([call(head, good)], [call(head, bad)]);
  expect(names).toEqual([head.split("(")[0]]);
});

test("a value that looks random was computed if it comes again for the same arguments", async () => {
  const run = (value: string) => [call("key(n = 1)", value), call("key(n = 1)", value)];
  expect((await compare(run(HEX[0]), run(HEX[1]))).names).toEqual(["key"]);
  // Unless it was made earlier, and only kept.
  const kept = (value: string) => [call("make", value), ...run(value)];
  const { same, text } = await compare(kept(HEX[0]), kept(HEX[1]));
  expect(same).toBe(true);
  expect(text).toMatch(/Passed over what looks random in the results of .*make/);
});

test("a salted hash is noise", async () => {
  const run = (salt: string) => [1, 2].map((n) => call("hash(n = 1)", `"${n}f86d0818${salt}"`));
  expect((await compare(run("84c7"), run("a0c5"))).same).toBe(true);
});

test("what a random function drew is noise wherever it goes", async () => {
  const run = (n: number) => [
    call("main", `${n}`, [call("randomInt(max = 9)", `${n}`), call(`use(n = ${n})`, "1")]),
  ];
  expect((await compare(run(3), run(8))).same).toBe(true);
});

test("what looks random is a suspect when a test broke and nothing else differs", async () => {
  const { names } = await compare(
    [passed("t", call("key", HEX[0]))],
    [failed("t", call("key", HEX[1]))],
  );
  expect(names).toEqual(["key"]);
});

test("the time since a moment may differ by as much as a run takes", async () => {
  const good = [call(`age(since = ${NOW})`, "9")];
  const bad = (value: string) => [call(`age(since = ${NOW + HOUR})`, value)];
  expect((await compare(good, bad("12"))).same).toBe(true);
  expect((await compare(good, bad("9000"))).names).toEqual(["age"]);
});
