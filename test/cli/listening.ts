import { cli, type Project } from "../support/project.ts";
import { start, temporaryFolderOf, until } from "./running.ts";

/** A `run --browser` whose command has printed `ready`, and the address that it gave its pages. */
export async function browserRun(
  project: Project,
  { env = {}, command = ["wait.js"], ready = /ready/ } = {},
) {
  const args = [cli, "run", "--browser", "src", "--", "node", ...command];
  const run = start(project, process.execPath, args, {
    TMPDIR: temporaryFolderOf(project),
    ...env,
  });
  await until(() => ready.test(run.out) || run.child.exitCode !== null);
  const [url] = /http:\/\/127\.0\.0\.1:\d+\/\w{32}/.exec(Object.values(project.snapshot()).join())!;
  const finish = () => (run.child.stdin.end(), run.ended);
  return Object.assign(run, { url, finish });
}

export const eventsIn = (project: Project, file: string) =>
  project
    .read(file)
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
