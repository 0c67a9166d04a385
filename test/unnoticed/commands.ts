import { expect } from "vitest";
import { Project } from "../support/project.ts";

export const HOOKS = `export const pass = (body) => body();
export class Probe { before() {} after() {} }
`;

/** Each entry is a stack of commands. */
export const STACKS = {
  trace: [["add-trace", "--anonymous"]],
  logfn: [["add-logfn", "--keep-lines"]],
  context: [["add-context", "--anonymous"]],
  post: [["wrap-with", "--pre", "void 0;", "--post", "void $ret;"]],
  stacked: [["add-trace"], ["add-context"], ["add-logfn"]],
};

export const QUIET = { FNWRAP_OUT: "trace.log" };

/** The program's output as written and under these commands, which must then come off exactly. */
export function beforeAndAfter(file, source, commands, { flags = [], env = QUIET } = {}) {
  const project = new Project({ [file]: source, "hooks.js": HOOKS, "tsconfig.json": null });
  const run = () => {
    const { code, out, err } = project.node([...flags, file], { env });
    expect(code, err).toBe(0);
    return out;
  };
  const before = run();
  const skipped = commands.flatMap(
    ([command, ...rest]) =>
      JSON.parse(project.fnwrap(command, file, ...rest, "--json").out).files[0].skipped,
  );
  expect(project.read(file)).not.toBe(source);
  const after = run();
  project.fnwrap("unwrap");
  expect(project.read(file)).toBe(source);
  return { before, after, skipped: skipped.map(({ name, code }) => `${name}: ${code}`) };
}
