import path from "node:path";
import { shownPath, textOf } from "../files/paths.ts";
import { allFilesIn } from "../files/walk.ts";
import { remember } from "../remember.ts";
import { packageOf } from "../settings/package.ts";

const SCRIPT_TAG = /<script\b[^>]*>/gi;
const SOURCE = /\ssrc\s*=\s*["']?([^"'\s>?#]+)/i;
const AS_MODULE = /\stype\s*=\s*["']?module\b/i;
/** Bundlers serve these folders as they are, and nothing outside them. */
const SERVED_AS_IT_IS = /^(?:public|static)\//;

const scriptsByPackage = new Map<string, string[]>();

/** Whether a page of the file's package loads it by `<script src>`, without `type="module"`. */
export function isPageScript(file: string): boolean {
  const { root } = packageOf(file);
  const scripts = remember(scriptsByPackage, root, () => classicScriptsIn(root));
  const own = shownPath(file, root);
  return SERVED_AS_IT_IS.test(own) || scripts.some((it) => `/${own}`.endsWith(it));
}

/** The ends of their paths. One from the site's root may start in any folder. */
function classicScriptsIn(root: string): string[] {
  const pages = [...allFilesIn(root)].filter((file) => /\.html?$/.test(file));
  return pages.flatMap((page) =>
    [...readPage(page).matchAll(SCRIPT_TAG)].flatMap(([tag]) => {
      const source = AS_MODULE.test(tag) ? undefined : SOURCE.exec(tag)?.[1];
      if (source === undefined || source.startsWith("/")) return source ?? [];
      return `/${shownPath(path.resolve(path.dirname(page), source), root)}`;
    }),
  );
}

function readPage(page: string): string {
  try {
    return textOf(page) ?? "";
  } catch {
    return "";
  }
}
