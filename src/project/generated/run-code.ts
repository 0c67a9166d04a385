// Code that a run adds to the end of a file, between two marks that are enough to take it off.
import { errorCode } from "../../runtime/core/descriptors.ts";
import { isTemporary, type Task } from "../task.ts";

const START = '// Added by "fnwrap run"';
const END = '// End of what "fnwrap run" added.';
const BLOCK = new RegExp(
  String.raw`\r?\n${START} "(\w+)", process (\d+)\.[^]*?${END}(?:\r?\n)?`,
  "g",
);

export function withRunCode(text: string, run: string, code: string): string {
  return `${text}\n${START} "${run}", process ${process.pid}.\n${code}\n${END}\n`;
}

/** `unwrap` takes off all of it. A run takes off its own, and that of runs which were killed. */
export function withoutRunCode(text: string, task: Task): string {
  if (task.list) return text;
  return text.replace(BLOCK, (block, run: string, owner: string) =>
    isTemporary(task) && run !== task.options.run && isAlive(Number(owner)) ? block : "",
  );
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}
