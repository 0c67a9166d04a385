import fs from "node:fs";
import path from "node:path";

export const NO_BROWSER = "no Chromium or Chrome on PATH; install one, or set CHROMIUM to its path";

export function findBrowser() {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return ["chromium", "google-chrome", "chromium-browser"]
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}
