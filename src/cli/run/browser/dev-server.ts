import { packageOf } from "../../../project/settings/package.ts";

/** A program's name, also as a path: `node_modules/vite/bin/vite.js`. */
const program = (names: string): string => String.raw`(?:^|[\s/\\])(?:${names})(?:\.\w+)?`;
const DEV_SERVER = new RegExp(
  [
    program("vite") + String.raw`(?: (?:dev|serve)\b| -(?!.* build\b)|$)`,
    program("next|nuxt|nuxi|astro|webpack|rspack|rsbuild|ng|vue-cli-service") + " (?:dev|serve)\\b",
    program("react-scripts") + " start\\b",
    program("webpack-dev-server") + "(?: |$)",
  ].join("|"),
);
const RUNS_SCRIPT = /^(?:npm|pnpm|yarn|bun)(?: run)? (\S+)/;

/** Whether the command, or the package's script that it names, plainly serves pages. */
export function isDevServer(commandLine: readonly string[], cwd: string): boolean {
  const command = commandLine.join(" ");
  const { scripts } = packageOf(`${cwd}/*`).manifest as { scripts?: Record<string, unknown> };
  const script = scripts?.[RUNS_SCRIPT.exec(command)?.[1] ?? ""];
  return DEV_SERVER.test(typeof script === "string" ? script : command);
}
