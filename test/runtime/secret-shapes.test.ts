import { expect, test, vi } from "vitest";
import { newPrinter, printValue } from "../../src/runtime/values/print.ts";

const printed = (value: unknown, redact = true) =>
  printValue(value, newPrinter({ name: "f", redact }), 0);

// The secret stands between « and ».
test.each([
  "postgres://app:«pw»@db/shop",
  "redis://:«p@ss»@db:6379/0?a=b",
  "amqp://app:«a/b#c»@mq",
  "https://«abcdefghij0123456789»@git.test/repo",
  "Server=db;Password=«two words&more»;User=app",
  "Password=«two words»;Server=db",
  "Driver=x;Pwd=«{a;b}»;",
  "/cb?page=2&access_token=«abc»#top",
  "/map?key=«abc»&X-Amz-Signature=«def»",
  "/cb#id_token=«abc»&state=1",
  "user=kim&password=«pw»&next=/",
  "run --api-key=«abc» now",
  "DB_PASS='«a b»' make",
  '{"user":"kim","password":"«a\\"b»","n":1}',
  '{\\"token\\":\\"«abc»\\",\\"n\\":1}',
  '{"password": «1234»}',
  "Host: a\r\nCookie: «sid=1; b=2»\r\nAccept: b",
  "sent Bearer «abc.def» twice",
  "sent Basic «a2ltOnB3Cg==» twice",
  "got «eyJhbGciOiJub25lIn0.e30.c2ln» back",
  "-----BEGIN RSA PRIVATE KEY-----«\nMIIB\n»-----END RSA PRIVATE KEY-----",
  "use «sk_test_madeUpMadeUpMadeUp» here",
])("%j", (marked) => {
  const text = marked.replace(/[«»]/g, "");
  expect(printed(text)).toBe(JSON.stringify(marked.replace(/«[^]*?»/g, "[redacted]")));
  expect(printed(text, false)).toBe(JSON.stringify(text));
});

test.each([
  "http://localhost:8080/users?email=kim@shop.test",
  "Basic information about the Bearer token",
  "Unexpected token: }",
  "auth:login",
  "/search?code=US&sort=key",
  '{"credentials":"include","tokenType":"name"}',
  "if (token == null)",
  "-----BEGIN PUBLIC KEY-----\nMIIB\n-----END PUBLIC KEY-----",
])("%j holds no secret", (text) => expect(printed(text)).toBe(JSON.stringify(text)));

test.each(["db://app:", "?token=", "Bearer ", "eyJ", "-----BEGIN PRIVATE KEY-----", '"secret":"'])(
  "a secret after %j is hidden where the cut goes through it",
  (start) => {
    for (const length of [60, 5000]) {
      const text = `${" ".repeat(160)}${start}${"Z".repeat(length)}.a.b@db"`;
      expect(printed(text)).toMatch(/^[^Z]*\[redacted\]"\.\.\. \d+ more characters$/);
    }
  },
);

test("an error's message and an object's keys are searched too", () => {
  expect(printed(new Error("no route to db://a:pw@db"))).toBe(
    "Error: no route to db://a:[redacted]@db",
  );
  expect(printed({ "/a?token=t": 1 })).toBe('{ "/a?token=[redacted]": 1 }');
});

test("no pattern sees more than the start of a long text", () => {
  const text = "a://b:".repeat(2_000_000);
  const exec = vi.spyOn(RegExp.prototype, "exec");
  printed({ text, password: text, pair: [text, text] });
  const longest = Math.max(...exec.mock.calls.map(([subject]) => String(subject).length));
  exec.mockRestore();
  expect(longest).toBe(600);
});
