import { expect, test } from "vitest";
import { lines, Project } from "../support/project.ts";
import { rewrite } from "../support/rewrite.ts";
import { linkTools } from "../tools/tools.ts";

const SOURCE = `import { err, errAsync, ok } from "neverthrow";
class Gone extends Error {}
function plain(id: number) {
  if (id < 0) return { ok: true as const, value: id };
  return { ok: false as const, error: new Gone() };
}
const bare = (id: number) => (id ? new Error() : undefined);
async function outer(id: number) {
  return plain(id);
}
const result = (id: number) => (id ? err(new Error()) : ok(id));
const later = (id: number) => (id ? errAsync(new Error()) : errAsync(new Gone()));
function* steps(id: number) {
  yield id;
  return new Error();
}
function guarded() {
  return { get error(): Error { throw new Error("read"); } };
}
const generator = steps(5);
generator.next();
guarded();
const errors = [(await outer(1)).error, bare(2), result(3)._unsafeUnwrapErr()];
errors.push((await later(4))._unsafeUnwrapErr(), generator.next().value as Error);
for (const error of errors) console.log(error?.stack?.match(/(?<=context: in ).*/g)?.join());
`;

test("--returned explains errors in results, and keeps their types", () => {
  const project = new Project({ "src/main.ts": SOURCE });
  project.fnwrap("add-context", "src", "--returned");
  project.fnwrap("add-context", "src", "--returned", "--dry");
  linkTools(project);
  project.tsc("--outDir", "out");
  expect(lines(project.node(["out/main.js"]).out)).toEqual([
    "plain(id = 1),outer(id = 1)",
    "bare(id = 2)",
    "result(id = 3)",
    "later(id = 4)",
    "steps(id = 5)",
  ]);
  project.fnwrap("unwrap");
  expect(project.read("src/main.ts")).toBe(SOURCE);
});

test("the flag changes a wrapper that is there, and outlasts another command's renewal", () => {
  const source = "export function find(id) {\n  return new Error();\n}\n";
  const returning = (code: string) => rewrite("add-context", code, { returned: true }).code;
  const plain = rewrite("add-context", source).code;
  expect(returning(plain)).toBe(returning(source));
  expect(rewrite("add-context", returning(source)).code).toBe(plain);

  const traced = (code: string) => rewrite("add-trace", code).code;
  const renamed = (code: string) => code.replace("function find(id)", "function find(key)");
  expect(traced(renamed(traced(returning(source))))).toContain(
    'return fnwrap.context({ name: "find", returned: true }',
  );
});
