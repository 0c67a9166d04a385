// Traces the shop, runs it and takes the tracing out again. Arguments go to add-trace.
import { spawnSync } from "node:child_process";
import path from "node:path";

const cli = path.join(import.meta.dirname, "../dist/cli.cjs");
const cwd = path.join(import.meta.dirname, "shop");

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

if (node(cli, "add-trace", "src", ...process.argv.slice(2))) node("--import", "tsx", "src/main.ts");
node(cli, "unwrap");
