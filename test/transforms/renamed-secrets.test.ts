import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { rewrite } from "../support/rewrite.ts";

function under(source: string, command = "add-trace", options = {}) {
  const { code } = rewrite(command, source, options);
  expect(rewrite("unwrap", code).code).toBe(source);
  return JSON.parse(/under: (\[.*?\])/s.exec(code)?.[1].replaceAll("'", '"') ?? "[]");
}

test.each([
  ["{ password: plain, credentials: { user } }", ["plain:password", "user:credentials"]],
  ["{ password: plain = '' } = {}", ["plain:password"]],
  ["{ credentials: { password: plain } }", ["plain:credentials", "plain:password"]],
  ["{ credentials: { ...rest } }", ["rest:credentials"]],
  ["{ password: [, first, ...more] }", ["first:password", "more:password"]],
  ["...[{ password: plain }]", ["plain:password"]],
  ["{ 'x-api-key': a, ['cookie']: b, [`secret`]: c }", ["a:x-api-key", "b:cookie", "c:secret"]],
  ["{ password, ...rest }", []],
  ["{ password: oldPassword }", []],
  ["{ name: label, [password]: other, 0: first }", []],
  ["{ a = { password: b } }, b", []],
])("function f(%s)", (parameters, expected) => {
  expect(under(`function f(${parameters}) {}`)).toEqual(expected);
});

test.each([
  ["set password(next) {}", ["next:password"]],
  ["set #password(next) {}", ["next:password"]],
  ["static set 'api-key'({ text }) {}", ["text:api-key"]],
  ["set name(next) {}", []],
  ["password(next) {}", []],
])("class A { %s }", (member, expected) => {
  expect(under(`class A { ${member} }`)).toEqual(expected);
});

const LOGIN = "function login({ password: plain, pin: digits }) { return plain; }";

test.each([
  ["add-logfn", {}, ["plain:password"]],
  ["add-logfn", { pre: "{plain}" }, ["plain:password"]],
  ["add-logfn", { pre: "in {fn}" }, []],
  ["add-context", {}, ["plain:password"]],
  ["add-trace", { redact: false }, []],
  ["add-trace", { disableArgs: ["plain"] }, []],
  ["add-trace", { run: "0123abcd" }, ["plain:password", "digits:pin"]],
  ["wrap-with", { onEnter: "console.log" }, []],
])("%s %j", (command, options, expected) => {
  expect(under(LOGIN, command, options)).toEqual(expected);
});

test.each(["add-trace", "add-logfn", "add-context"])("%s keeps a wrapper without it", (command) => {
  const { code } = rewrite(command, LOGIN);
  const older = code.replace(/\{ name: "login", under: \[.*?\] \}/, '"login"');
  expect(older).not.toContain("under");
  expect(rewrite(command, older).code).toBe(older);
});

test("the values are hidden, also under a name that FNWRAP_REDACT adds", () => {
  const project = new Project({
    "main.js": `function login({ password: plain, pin: digits, name: who }) {}
const account = { set password(next) {} };
login({ password: "made-up-1", pin: "made-up-2", name: "kim" });
account.password = "made-up-3";
`,
  });
  const env = { FNWRAP_REDACT: "pin" };
  const { err } = project.try(["run", "main.js", "--", process.execPath, "main.js"], { env });
  expect(err).toContain('who = "kim"');
  expect(err).toContain("next = ");
  expect(err).not.toContain("made-up");
});
