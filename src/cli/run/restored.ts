import type { Restored } from "../../project/restore.ts";
import { builtLines } from "../output/summary.ts";
import { type Colours, count, printable } from "../output/terminal.ts";

export function describeRestored(
  { files, errors, built, othersRemain }: Restored,
  cwd: string,
  colours: Colours,
): string {
  const lines = errors.map((error) => `${colours.red("error:")} ${printable(error)}`);
  if (files > 0) lines.push(colours.dim(`Restored ${count(files, "file")}.`));
  if (errors.length > 0) lines.push("Put that right, then run: npx fnwrap unwrap --only trace");
  if (othersRemain)
    lines.push("Other wrappers are still in place. To list them: npx fnwrap status");
  lines.push(...builtLines(built, cwd).map((line) => colours.yellow(printable(line))));
  return lines.map((line) => `${line}\n`).join("");
}
