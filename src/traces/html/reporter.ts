import { createHash } from "node:crypto";
import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { escapeControls } from "../../runtime/core/escape.ts";
import type { Follower } from "../assemble.ts";
import { functionKey } from "../place.ts";
import type { Profile } from "../profile.ts";
import { LIMITS } from "./choose.ts";
import { pageContents } from "./contents.ts";
import type { Summary } from "./data.ts";
import { CallStore } from "./store.ts";
import { pageTests } from "./tests.ts";

/** Characters of JSON that are compressed together. */
const BLOCK = 1 << 20;

/** `profile` must follow the same trace, and finish first. */
export function htmlReporter(
  write: (text: string) => void,
  title: string,
  profile: Profile,
): Follower {
  const store = new CallStore();
  return {
    enter: (call) => store.enter(call),
    add: (call) => store.add(call),
    test: (test) => store.addTest(test),
    finish(totals) {
      const script = asset("page.js");
      write(head(escapeControls(title), script, asset("page.css")));
      write(asset("page.html"));

      let block = "";
      const flush = (): void => {
        const packed = gzipSync(`[${block}]`).toString("base64");
        write(`<script type="application/gzip">${packed}</script>\n`);
        block = "";
      };
      const counts = pageContents(store, LIMITS, (call) => {
        block += (block && ",") + JSON.stringify(call);
        if (block.length > BLOCK) flush();
      });
      flush();
      store.close();

      const rows = new Map(profile.rows().map((row) => [functionKey(row), row]));
      const summary: Summary = {
        ...totals,
        ...counts,
        processLabels: store.processes.list,
        functions: store.functions.list.map((key) => {
          const row = rows.get(key)!;
          return {
            ...row,
            name: escapeControls(row.name),
            file: row.file && escapeControls(row.file),
          };
        }),
        tests: pageTests(store),
      };
      // Without a `<`, nothing can end the element or open a comment in it.
      const json = JSON.stringify(summary).replaceAll("<", "\\u003c");
      write(`<script type="application/json" id="summary">${json}</script>\n`);
      write(`<script>${script}</script>\n`);
    },
  };
}

/** The build puts them beside the bundled CLI. */
function asset(name: string): string {
  return fs.readFileSync(new URL(`report/${name}`, import.meta.url), "utf8");
}

function head(title: string, script: string, style: string): string {
  const only = (text: string): string =>
    `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = [
    "default-src 'none'",
    `script-src ${only(script)}`,
    `style-src ${only(style)}`,
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  // The empty icon keeps the browser from asking a server for one.
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</title>
<style>${style}</style>
`;
}
