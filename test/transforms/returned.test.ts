import { expect, test } from "vitest";
import { lines, Project } from "../support/project.ts";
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
