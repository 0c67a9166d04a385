import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { currentFrame } from "../../src/runtime/core/depth.ts";
import * as fnwrap from "../../src/runtime/index.ts";

let lines: string[];
beforeEach(() => {
  lines = [];
  fnwrap.configure({ mode: "on", out: (line) => lines.push(line.trim()) });
});
afterAll(() => fnwrap.configure({ out: undefined, mode: undefined }));

const password = "CANARY-one";
const show = (value: unknown) => fnwrap.traceEntry("show", { value });
const shown = () => lines.filter((it) => it.includes("show")).map((it) => it.slice(26, -1));

describe.each(["trace", "logfn"] as const)("under %s", (kind) => {
  test("a hidden argument stays hidden in callees, the result and the line itself", () => {
    fnwrap[kind]("login", { copy: password, password }, () => {
      show({ text: `<${password}>` });
      return [password];
    });
    expect(lines.join("\n")).not.toContain("CANARY");
    expect(shown()).toEqual(['{ text: "<[redacted]>" }']);
    expect(lines[2]).toContain("[[redacted]]");
  });

  test("and in the error, and after an await", async () => {
    const login = fnwrap[`${kind}Async`]("login", { password }, async () => {
      await null;
      show(password);
      throw new Error(`${password} is wrong`);
    });
    await expect(login).rejects.toThrow("CANARY-one is wrong");
    expect(shown()).toEqual(["[redacted]"]);
    expect(lines[2]).toContain("threw Error: [redacted] is wrong");
  });

  test("nothing is remembered once the call has ended, though a timer keeps its frame", async () => {
    const frame = await fnwrap[kind]("login", { password }, () => {
      expect(currentFrame()?.secrets).toEqual([password]);
      return new Promise((resolve) => setTimeout(() => resolve((show(password), currentFrame()))));
    });
    expect(JSON.stringify(frame)).not.toContain("CANARY");
    expect(shown()).toEqual(['"CANARY-one"']);
  });

  test("a generator's secrets do not reach its caller", () => {
    const call = fnwrap[`${kind}Generator`]("rows", { password });
    show(password);
    call.end();
    expect(shown()).toEqual(['"CANARY-one"']);
  });
});

test("so do its parts, and what was hidden by shape", () => {
  const args = { authorization: " Bearer CANARY-two ", url: "db://a:CANARY-three@db" };
  fnwrap.trace("handle", args, () => ["bad CANARY-two", "NARY-two", "CANARY-three"].forEach(show));
  expect(shown()).toEqual(['"bad [redacted]"', "[redacted]", "[redacted]"]);
});

test("a short secret is hidden as a word, and a lexer's token is not followed", () => {
  fnwrap.trace("f", { password: "cat", token: "+" }, () => ["a cat", "concat", "+"].forEach(show));
  expect(shown()).toEqual(['"a [redacted]"', '"concat"', '"+"']);
});

test("a secret that a callee returns stays hidden while the caller runs", () => {
  fnwrap.trace("main", {}, () => show(fnwrap.trace("getToken", {}, () => password)));
  show(password);
  expect(shown()).toEqual(["[redacted]", '"CANARY-one"']);
});

test("a callee's arguments do not", () => {
  fnwrap.trace("main", {}, () => show(fnwrap.trace("login", { password }, () => password)));
  expect(shown()).toEqual(['"CANARY-one"']);
});

test("a message that leaves the arguments out still hides them", () => {
  const site = { name: "login", post: "{ret}", hide: ["password"] };
  fnwrap.logfn(site, { password }, () => (show(password), password));
  expect(lines).toEqual(["[+] Entering show(value = [redacted])", "[INFO] [redacted]"]);
});

test.each([
  ["Api.getToken", {}, true],
  ["hashPassword", {}, true],
  ["getItem", { key: "access_token" }, true],
  ["getItem", { key: "theme" }, false],
  ["findUserByToken", {}, false],
  ["verifyToken", {}, false],
  ["Token.describe", {}, false],
])("the result of %s(%j) is hidden: %s", (name, args, isHidden) => {
  fnwrap.trace(name, args, () => "r");
  expect(lines[1]).toBe(`[-] Exiting ${name} = ${isHidden ? "[redacted]" : '"r"'}`);
});

test.each([
  ["setHeader", { name: "Cookie", value: "v" }, 'name = "Cookie", value = [redacted]'],
  ["setHeader", { name: "Accept", value: "v" }, 'name = "Accept", value = "v"'],
  ["User.setPassword", { id: "i", next: "v" }, 'id = "i", next = [redacted]'],
  [{ name: "f", under: ["a:password"] }, { a: "v", ab: "w" }, 'a = [redacted], ab = "w"'],
])("the arguments of %j", (site, args, expected) => {
  fnwrap.traceEntry(site, args);
  expect(lines[0]).toContain(`(${expected})`);
});

describe("an error's context", () => {
  const secret = 'CANARY "one"';
  const inner = (site: object = {}) =>
    fnwrap.contextError({ name: "check", ...site }, { text: secret }, new Error("refused"));
  const outer = (error: Error) => fnwrap.contextError("login", { password: secret }, error);

  test("is mended as the error passes the call that knows the secret", () => {
    const error = inner();
    expect(error.stack).toContain("CANARY");
    expect(outer(error).stack).toMatch(
      /\n {4}context: in check\(text = \[redacted\]\)\n {4}context: in login\(password = \[redacted\]\)$/,
    );
    expect(error.stack).not.toContain("CANARY");
  });

  test("also in a cause, and in the message of an error that --as made", () => {
    const [plain, converted] = [inner(), inner({ as: RangeError })];
    for (const cause of [plain, converted]) outer(new Error("failed", { cause }));
    expect(fnwrap.contextOf(plain)).toEqual(["in check(text = [redacted])"]);
    expect(converted.message).toBe("in check(text = [redacted])");
    expect(converted.stack).not.toContain("CANARY");
  });

  test("but the program's own message stays", () => {
    expect(outer(new Error(secret)).message).toBe(secret);
  });
});
