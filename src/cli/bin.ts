#!/usr/bin/env node
import { loadBundle } from "./bundles.ts";
import type * as Main from "./main.ts";

const args = process.argv.slice(2);
const command = /^[a-z][a-z-]*$/.test(args[0] ?? "") && !args.includes("--help") ? args[0] : "help";
const { main } = loadBundle<typeof Main>("main.cjs", command);
void main(args, process).then((code) => (process.exitCode = code));
