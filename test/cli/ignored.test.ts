import { expect, test } from "vitest";
import { Project } from "../support/project.ts";

const fn = (name: string) => `export function ${name}() {}\n`;

function wrapped(project: Project, cwd = ".", env = {}) {
  const args = ["add-trace", ".", "--dry", "--json"];
  const { out } = project.try(args, { cwd, env });
  return JSON.parse(out).files.flatMap((file) => file.functions);
}

test("a tracked file is never ignored, in the working tree or in the index", () => {
  const project = new Project({ "src/lib/x.js": fn("tracked") });
  project.commit();
  project.write(".gitignore", "node_modules\nlib\n");
  project.write("src/lib/y.js", fn("untracked"));
  expect(wrapped(project)).toEqual(["tracked"]);
  project.fnwrap("add-trace", "src");
  project.git("add", ".gitignore");
  project.git("add", "-u");
  for (const flags of [[], ["--staged"]]) {
    expect(project.try(["unwrap", "--only", "trace", "--dry", ...flags]).code).toBe(1);
  }
});

const NESTED = {
  ".gitignore": "node_modules\nlib/\n*.gen.js\n",
  "p/.gitignore": "!lib/\n",
  "p/lib/x.js": fn("kept"),
  "p/lib/größe.gen.js": fn("generated"),
  "lib/y.js": fn("ignored"),
  ".pnp.cjs": "exports.loader = function () {};\n",
  ".pnp.loader.mjs": fn("resolve"),
};

test.each(["git", "no repository", "no git"])(
  "a nested ! overrides the top's pattern: %s",
  (how) => {
    const project = new Project(NESTED);
    if (how !== "no repository") project.git("init", "-q");
    expect(wrapped(project, ".", how === "no git" ? { PATH: "" } : {})).toEqual(["kept"]);
  },
);

test("what is ignored is counted", () => {
  const project = new Project(NESTED);
  project.git("init", "-q");
  expect(project.fnwrap("add-trace", ".").err).toContain(
    "Passed over 1 file: ignored by git (p/lib/größe.gen.js).\nPassed over 1 folder: ignored by git (lib).",
  );
});

test("git's settings, a worktree's exclude file and a nested repository's own rules count", () => {
  const project = new Project({
    "a.js": fn("a"),
    ".gitignore": "node_modules\nUPPER.js\ninner.js\n",
  });
  project.commit();
  project.git("config", "core.ignorecase", "true");
  project.write(".git/info/exclude", "mine.js\n");
  project.git("worktree", "add", "-q", "tree");
  for (const name of ["upper", "mine"]) project.write(`tree/${name}.js`, fn(name));
  project.write("tree/sub/inner.js", fn("inner"));
  project.git("init", "-q", "tree/sub");
  expect(wrapped(project, "tree")).toEqual(["a", "inner"]);
});

test("unwrap names build output that is still traced", () => {
  const project = new Project({ "src/a.ts": fn("a"), ".gitignore": "node_modules\ncompiled\n" });
  project.fnwrap("add-trace", "src");
  project.tsc("--outDir", "compiled");
  expect(project.fnwrap("unwrap").err).toContain("Traced code was built into compiled/a.js.");
});

test("an ignored file that was wrapped by name is not lost from sight", () => {
  const project = new Project(NESTED);
  project.git("init", "-q");
  expect(project.try(["add-trace", "lib/*.js"]).err).toContain("outside what git ignores");
  expect(project.try(["add-trace", "p/*.ts"]).err).not.toContain("git");
  expect(project.fnwrap("add-trace", "lib/y.js", "p/lib/x.js").err).toContain(
    "Files that git ignores must be named to unwrap: lib/y.js\n",
  );
  project.fnwrap("unwrap");
  expect(project.fnwrap("status").err).toContain("Note: lib/y.js imports the runtime.");
});
