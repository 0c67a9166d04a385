import fs from "node:fs";
import { shownPath } from "../../project/files/paths.ts";
import { gitRootOf } from "../../project/settings/package.ts";

/**
 * One file's change in git's format, as bytes, one a character, so that any encoding passes.
 * `null` is a file that does not exist. Paths start at the top of the repository, as git reads them.
 */
export async function patchFor(
  file: string,
  before: Buffer | null,
  after: Buffer | null,
  { cwd }: { cwd: string },
): Promise<string> {
  const { hunksBetween } = await import("./hunks.ts");
  const name = shownPath(file, gitRootOf(cwd) ?? cwd);
  const [a, b] = [quoted(`a/${name}`), quoted(`b/${name}`)];
  const end = name.includes(" ") ? "\t\n" : "\n";
  return [
    `diff --git ${a} ${b}\n`,
    before ? "" : "new file mode 100644\n",
    after ? "" : `deleted file mode ${fs.statSync(file).mode & 0o100 ? "100755" : "100644"}\n`,
    before ? `--- ${a}${end}` : "--- /dev/null\n",
    after ? `+++ ${b}${end}` : "+++ /dev/null\n",
    hunksBetween(before?.toString("latin1") ?? "", after?.toString("latin1") ?? ""),
  ].join("");
}

/** Git's C-style quoting: `"a/gr\303\266\303\237e.ts"`. */
function quoted(name: string): string {
  const escaped = Buffer.from(name)
    .toString("latin1")
    .replace(/["\\]|[^ -~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  return escaped === name ? name : `"${escaped}"`;
}
