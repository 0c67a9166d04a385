import { fileURLToPath } from "node:url";

/** `NODE_OPTIONS` that also load one of the files beside the CLI. */
export function requiring(name: string, { NODE_OPTIONS = "" }: NodeJS.ProcessEnv): string {
  const file = fileURLToPath(new URL(name, import.meta.url));
  return `${NODE_OPTIONS} --require "${file.replace(/["\\]/g, "\\$&")}"`.trim();
}

/** Under the permission model, Node may not be allowed to read such a file. */
export function restrictsReading(args: readonly string[], env: NodeJS.ProcessEnv): boolean {
  return /--(?:experimental-)?permission\b/.test([...args, env.NODE_OPTIONS].join(" "));
}
