import { escapeControls } from "./escape.ts";
import { fileSystem } from "./file-system.ts";
import { host } from "./host.ts";
import { writeToStandard } from "./standard.ts";

/** Tells the user of a fault in the runtime's own set-up. */
export function complain(text: string): void {
  writeStandard(2, "fnwrap: " + escapeControls(text));
}

export function writeStandard(fd: number, line: string): void {
  try {
    if (fileSystem()) return writeToStandard(fd, line + "\n");
    const stream = host().process?.[fd === 1 ? "stdout" : "stderr"];
    if (stream) stream.write(line + "\n");
    else console.log(line);
  } catch {
    // The reader has gone, which is no reason to stop the program.
  }
}
