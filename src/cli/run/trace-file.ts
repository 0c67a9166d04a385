import { statOf } from "../../project/files/paths.ts";
import { printable } from "../output/terminal.ts";

export function traceFileOf(env: NodeJS.ProcessEnv): string | undefined {
  const out = env.FNWRAP_OUT?.trim();
  return out && out !== "stderr" && out !== "stdout" ? out : undefined;
}

export function writesEvents(env: NodeJS.ProcessEnv): boolean {
  return /\.jsonl$/i.test(traceFileOf(env) ?? "");
}

/**
 * Returns a function that gives a notice if the trace file has not grown since. Unwarned, the
 * user would look for a file that is not there, or read an earlier run's calls.
 */
export function watchTraceFile(env: NodeJS.ProcessEnv): () => string | undefined {
  const file = traceFileOf(env);
  const isSilenced = /^(?:off|on-error)$/i.test(env.FNWRAP?.trim() ?? "");
  if (file === undefined || isSilenced) return () => undefined;
  const before = statOf(file)?.size ?? 0;
  return () => {
    const after = statOf(file);
    // A pipe or a device has no size to go by.
    if (after && (!after.isFile() || after.size !== before)) return undefined;
    return (
      `This run wrote nothing to ${printable(file)}. ` +
      "If the command runs compiled code, make the build part of the command."
    );
  };
}
