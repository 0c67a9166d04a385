import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { repository } from "./support/project.ts";

const pagesIn = (folder: string): string[] =>
  fs.readdirSync(path.join(repository, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = path.posix.join(folder, entry.name);
    if (/^(?:\.|node_modules$|dist$)/.test(entry.name)) return [];
    return entry.isDirectory() ? pagesIn(file) : file.endsWith(".md") ? [file] : [];
  });

const proseOf = (page: string) =>
  fs.readFileSync(path.join(repository, page), "utf8").replace(/^```[^]*?^```/gm, "");

/** As GitHub makes them. */
const anchorsOf = (page: string) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page: string) =>
  [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
    file: file ? path.posix.join(path.posix.dirname(page), file) : page,
    anchor,
  }));

test.each(pagesIn("."))("the links of %s lead somewhere", (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) =>
      !fs.existsSync(path.join(repository, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("the README links to every page in docs", () => {
  const linked = linksOf("README.md").map(({ file }) => file);
  expect(pagesIn("docs").filter((page) => !linked.includes(page))).toEqual([]);
});
