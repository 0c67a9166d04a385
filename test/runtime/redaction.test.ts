import { afterAll, describe, expect, test, vi } from "vitest";
import { configure, logfnEntry, type Site } from "../../src/runtime/index.ts";
import { newPrinter } from "../../src/runtime/values/print.ts";
import { secrecyUnder } from "../../src/runtime/values/secret-names.ts";

afterAll(() => configure({ out: undefined, mode: undefined }));

/** The message that a call with these arguments logs. */
function logged(args: object, pre = "{args}", site: Partial<Site> = {}) {
  const lines: string[] = [];
  configure({ mode: "on", out: (line) => lines.push(line) });
  logfnEntry({ name: "f", pre, ...site }, args);
  return lines.join("\n").replace("[INFO] ", "");
}

const WORDS = [
  ...["password", "passwd", "passphrase", "secret", "token"],
  ...["authorization", "cookie", "credential", "bearer", "jwt"],
  ...["api", "access", "private", "signing", "encryption"].flatMap((kind) =>
    ["Key", "_key", "-key", " key"].map((key) => kind + key),
  ),
];

describe("a name", () => {
  test.each(WORDS)("that contains %s is secret, in any case", (word) => {
    for (const name of [word, word.toUpperCase(), `db_${word}`, `x-${word}s`]) {
      expect(logged({ [name]: "s" })).toBe(`${name} = [redacted]`);
    }
  });

  test.each([
    "pwd",
    "auth",
    "PWD",
    "Auth",
    "secretArn",
    "tokenId",
    "tokenIssuer",
    "DB_PASS",
    "MYSQL_PWD",
    "BASIC_AUTH",
    "STRIPE_KEY",
    "PGPASSWORD",
    "stripeKey",
    "oldpwd",
    "authHeader",
    "sessionId",
    "csrftoken",
    "secretvalue",
  ])("such as %s is secret", (name) =>
    expect(logged({ [name]: "s" })).toBe(`${name} = [redacted]`),
  );

  test.each([
    ...["secretary", "secretariat", "tokenizer", "tokenise", "tokenizing", "tokenisation"],
    ...["author", "reauth", "pwdLength", "key", "sortKey", "api", "passenger"],
    ...["tokenType", "maxTokens", "cookieName", "CACHE_KEY", "PUBLIC_KEY", "bypass", "passThrough"],
  ])("such as %s is not", (name) => {
    expect(logged({ [name]: "s" })).toBe(`${name} = "s"`);
  });

  test("of more than 200 characters is data", () => {
    const [longest, tooLong] = [200, 201].map((length) => "token_".padEnd(length, "x"));
    expect(logged({ [longest]: "s" })).toBe(`${longest} = [redacted]`);
    expect(logged({ [tooLong]: "s" })).toBe(`${tooLong} = "s"`);
  });

  test("means the same after thousands of others", () => {
    for (let i = 0; i < 3000; i++) logged({ [`token${i}`]: "s", [`user${i}`]: "s" });
    expect(logged({ token0: "s", user0: "s" })).toBe('token0 = [redacted], user0 = "s"');
  });

  test("is remembered, but not without end", () => {
    const printer = newPrinter({ name: "f" });
    const isMatchedAfresh = (name: string) => {
      const match = vi.spyOn(RegExp.prototype, "test");
      secrecyUnder(name, printer, 0);
      const { calls } = match.mock;
      match.mockRestore();
      return calls.length > 0;
    };
    expect(isMatchedAfresh("early")).toBe(true);
    expect(isMatchedAfresh("early")).toBe(false);
    for (let i = 0; i < 6000; i++) secrecyUnder(`later${i}`, printer, 0);
    expect(isMatchedAfresh("early")).toBe(true);
  });

  test("is added or exempted by the redact setting, in whole words", () => {
    const args = { userPin: 1234, spinner: "a", token: "b", nextToken: "c", accessToken: "d" };
    configure({ redact: "pin, -token" });
    const line = logged({ ...args, pair: ["PIN", "e"], url: "/?pin=f" });
    configure({ redact: undefined });
    expect(line).toBe(
      'userPin = [redacted], spinner = "a", token = "b", nextToken = "c", accessToken = [redacted], ' +
        'pair = ["PIN", [redacted]], url = "/?pin=[redacted]"',
    );
    expect(logged({ userPin: 1234, token: "b" })).toBe("userPin = 1234, token = [redacted]");
  });
});

class Login {
  user = "s";
}

describe.each([
  ["an object", { a: "s" }, '{ a: "s" }'],
  ["nested objects", { a: { b: "s" } }, '{ a: { b: "s" } }'],
  ["an instance", new Login(), 'Login { user: "s" }'],
  ["an array", ["s", ["s"]], '["s", ["s"]]'],
  ["a Map", new Map([[1, "s"]]), 'Map(1) { 1 => "s" }'],
  ["a Set", new Set(["s"]), 'Set(1) { "s" }'],
  ["an object in an array", [{ a: "s" }], '[{ a: "s" }]'],
  ["an object in a Map", new Map([[1, { a: "s" }]]), 'Map(1) { 1 => { a: "s" } }'],
  ["an array in a Set", new Set([["s"]]), 'Set(1) { ["s"] }'],
  ["an error's details", Object.assign(new Error(), { a: "s" }), 'Error { a: "s" }'],
  ["a boxed string", Object("s"), '[String: "s"]'],
  ["a URL", new URL("app:s"), 'URL "app:s"'],
])("a string in %s", (_, value, plain) => {
  const redacted = plain.replace(/"[^"]*"/g, "[redacted]");

  test("is redacted below a secret parameter, property or Map key", () => {
    expect(logged({ token: value })).toBe(`token = ${redacted}`);
    expect(logged({ o: { token: value } })).toBe(`o = { token: ${redacted} }`);
    expect(logged({ m: new Map([["token", value]]) })).toBe(
      `m = Map(1) { "token" => ${redacted} }`,
    );
  });

  test("prints beside a secret, and with redaction off", () => {
    expect(logged({ o: { token: "t", next: value } })).toBe(
      `o = { token: [redacted], next: ${plain} }`,
    );
    expect(logged({ token: { jwt: value } }, "{args}", { redact: false })).toBe(
      `token = { jwt: ${plain} }`,
    );
  });
});

test.each([
  ["a symbol is a name", { [Symbol("token")]: "s" }, "{ [Symbol(token)]: [redacted] }"],
  ["a Set's member is no name", new Set(["token"]), 'Set(1) { "token" }'],
  ["an array is no name", new Map([[["token"], "s"]]), 'Map(1) { ["token"] => "s" }'],
  ["a Map's key has names", new Map([[{ jwt: "s" }, 1]]), "Map(1) { { jwt: [redacted] } => 1 }"],
  ["a token may be a count", { token: [1, true, null] }, "{ token: [1, true, null] }"],
  ["a password may be a number", { password: 123456 }, "{ password: [redacted] }"],
  ["bytes", { privateKey: Buffer.from("abc") }, "{ privateKey: Buffer(3) [redacted] }"],
  ["a Map's keys", { tokens: new Map([["k", 1]]) }, "{ tokens: Map(1) { [redacted] => 1 } }"],
  ["a table's keys", { tokens: { "9f86d081884c7d65": 1 } }, "{ tokens: { [redacted]: 1 } }"],
  ["an error's message", { secret: new Error("m") }, "{ secret: Error: [redacted] }"],
  ["fetch's mode", { credentials: "include" }, '{ credentials: "include" }'],
  ["a password like it", { password: "include" }, "{ password: [redacted] }"],
  ["a lexer's token", { token: { text: "a", line: 1 } }, '{ token: { text: "a", line: 1 } }'],
  [
    "one with a type",
    { tokens: [{ type: "op", value: "+" }] },
    '{ tokens: [{ type: "op", value: "+" }] }',
  ],
  [
    "a bearer token",
    { token: { type: "bearer", value: "v" } },
    "{ token: { type: [redacted], value: [redacted] } }",
  ],
  [
    "one that expires",
    { token: { start: 0, expires: 1, v: "v" } },
    "{ token: { start: 0, expires: 1, v: [redacted] } }",
  ],
  ["a pair", [["Cookie", "c"]], '[["Cookie", [redacted]]]'],
  ["raw headers", ["Host", "h", "X-Api-Key", "k"], '["Host", "h", "X-Api-Key", [redacted]]'],
  ["a command line", ["--password", "p", "-v"], '["--password", [redacted], "-v"]'],
  ["a sentence is no name", ["no token here", "b"], '["no token here", "b"]'],
  ["a field", { value: "v", name: "password" }, '{ value: [redacted], name: "password" }'],
  ["another field", { name: "city", value: "v" }, '{ name: "city", value: "v" }'],
])("%s", (_, value, expected) => {
  expect(logged({ value })).toBe(`value = ${expected}`);
});

test.each([
  [Object(1), "[Number: 1]"],
  [Object(true), "[Boolean: true]"],
  [Object(1n), "[BigInt: 1n]"],
  [Object(Symbol("a")), "[Symbol: Symbol(a)]"],
  [Object.defineProperty({}, "a", { get: () => "s", enumerable: true }), "{ a: [Getter] }"],
])("what shows no string prints below a secret name (%#)", (token, expected) => {
  expect(logged({ token })).toBe(`token = ${expected}`);
});

test.each([
  ["https://kim:pw@example.com/a", "https://example.com/a"],
  ["https://example.com/a?key=1#top", "https://example.com/a?..."],
  ["https://example.com/a#key=1", "https://example.com/a#..."],
  ["redis://example.com?to=a@b&key=1", "redis://example.com?..."],
  ["redis://kim:p%3Fw@example.com#a@b", "redis://example.com#..."],
  ["https://example.com/@kim", "https://example.com/@kim"],
])("the URL %s prints as %s under any name", (address, expected) => {
  expect(logged({ url: new URL(address) })).toBe(`url = URL "${expected}"`);
});

test("a class that is only named URL is redacted by its keys", () => {
  class URL {
    href = { replace: () => "ran" };
    token = "s";
  }
  expect(logged({ url: new URL() })).toBe(
    "url = URL { href: { replace: [Function: replace] }, token: [redacted] }",
  );
});

test("pretty printing redacts too", () => {
  expect(logged({ auth: [[[["s"]]]] }, "{args}", { pretty: true })).toContain("[redacted]");
});

test.each([
  ["{token}", "[redacted]", "t"],
  ["{token:?}", "[redacted]", '"t"'],
  ["{args.token}", "[redacted]", "t"],
  ["{user.auth.id}", "[redacted]", "i"],
  ["{user.auth.codes}", "[[redacted]]", '["c"]'],
  ["{user.auth.codes.0}", "[redacted]", "c"],
  ["{user.name}", "kim", "kim"],
  ["{user.roles}", '["admin"]', '["admin"]'],
])("the placeholder %s is %s", (template, redacted, plain) => {
  const user = { name: "kim", roles: ["admin"], auth: { id: "i", codes: ["c"] } };
  expect(logged({ token: "t", user }, template)).toBe(redacted);
  expect(logged({ token: "t", user }, template, { redact: true })).toBe(redacted);
  expect(logged({ token: "t", user }, template, { redact: false })).toBe(plain);
});
