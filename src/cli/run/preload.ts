// Loaded into each Node process under `fnwrap run`. One whose stderr is captured, as a test
// runner's workers' is, sends its trace to the relay's file.
import fs from "node:fs";
import { identityOf } from "./identity.ts";

try {
  const { file, stderr } = JSON.parse(process.env.FNWRAP_RELAY!) as Record<string, string>;
  // A daemon may outlive the run, and with it the file.
  if (identityOf(2) !== stderr && fs.existsSync(file)) process.env.FNWRAP_OUT ||= file;
} catch {
  // Without the variable or a stderr, the runtime does as it would have.
}
