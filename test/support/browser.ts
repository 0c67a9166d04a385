import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { onTestFinished, type TestContext } from "vitest";
import { requireTool } from "../tools/tools.ts";
import { findBrowser, NO_BROWSER } from "./find-browser.js";

const CONTENT_TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript" };

/**
 * A Playwright page that closes with the test, and what it logs and throws. Without a browser the
 * test says that it is skipped, or fails under `CI=true`.
 */
export async function openPage({ skip, task }: TestContext) {
  const executablePath = findBrowser();
  if (!executablePath) {
    if (process.env.CI === "true") throw new Error(NO_BROWSER);
    // Not `console`, which some reporters show only for a test that fails.
    process.stderr.write(`Skipped "${task.name}": ${NO_BROWSER}\n`);
    skip(NO_BROWSER);
  }
  const { chromium } = requireTool("playwright-core");
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const logged: string[] = [];
  const errors: Error[] = [];
  page.on("console", (message: { text(): string }) => logged.push(message.text()));
  page.on("pageerror", (error: Error) => errors.push(error));
  return { page, logged, errors };
}

/** Serves a folder on the loopback address until the test ends, and gives its URL. */
export async function serve(folder: string) {
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url!, "http://127.0.0.1");
    // Chromium asks for it by itself, and would log a 404.
    if (pathname === "/favicon.ico") return void response.writeHead(204).end();
    const file = path.join(folder, pathname === "/" ? "index.html" : pathname);
    fs.readFile(file, (error, content) => {
      const type = CONTENT_TYPES[path.extname(file)] ?? "application/octet-stream";
      response.writeHead(error ? 404 : 200, { "content-type": type }).end(content);
    });
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
