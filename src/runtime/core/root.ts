/**
 * A file as a trace names it: from the outermost package around it, within its repository. So the
 * processes of a workspace agree, wherever each starts. Only loose files go by `cwd`.
 */
export function pathInProject(
  file: string,
  cwd: string,
  exists: (path: string) => boolean,
): string {
  let root: string | undefined;
  for (let at = file; (at = at.replace(/\/?[^/]*$/, ""));) {
    for (const mark of ["/package.json", "/pnpm-workspace.yaml", "/deno.json"]) {
      if (exists(at + mark)) root = at;
    }
    if (exists(at + "/.git")) return file.slice((root ?? at).length + 1);
  }
  root ??= cwd.replace(/\\/g, "/");
  return file.startsWith(root + "/") ? file.slice(root.length + 1) : file.replace(/.*\//, "");
}
