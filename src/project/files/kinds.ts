import path from "node:path";
import { isComponent } from "../../engine/index.ts";

export const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];

const NEVER_ENTERED = new Set(["node_modules", ".git", ".hg", ".svn", ".yarn"]);
const LONG_LINE = 1000;
const LEADING_COMMENTS = /^\uFEFF?(?:#!.*)?(?:\s|\/\/.*|<!--[^]*?-->|\/\*[^]*?(?:\*\/|$))*/;
const GENERATED =
  /@generated\b|\bDO NOT EDIT\b|^\W*(?:auto-?|automatically |code )generated\b|\b(?:file|code) (?:is|was|has been) (?:auto-?|automatically )?generated\b/im;

export function isSourceFile(file: string): boolean {
  return SOURCE_EXTENSIONS.includes(path.extname(file)) || isComponent(file);
}

/** `a.d.ts`, `a.d.mts`, `styles.d.css.ts` */
export function isDeclarationFile(file: string): boolean {
  return /\.d\.(?:[cm]?ts|(?:css|json|html|svg)\.ts)$/.test(file);
}

/** Yarn's Plug'n'Play files, which projects commit, and which load every other module. */
export function isYarnLoader(file: string): boolean {
  return /(?:^|[\\/])\.pnp\.(?:c?js|loader\.mjs)$/.test(file);
}

export function isNeverEntered(folderName: string): boolean {
  return NEVER_ENTERED.has(folderName);
}

export function passesDependencies(file: string, from: string): boolean {
  return path.relative(from, file).split(path.sep).some(isNeverEntered);
}

export function hasRuntimeName(file: string): boolean {
  return /(?:^|[\\/])fnwrap\.runtime(?:\.esm|\.commonjs)?\.[cm]?[jt]s$/.test(file);
}

export function temporaryFileFor(file: string): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  return path.join(path.dirname(file), `.fnwrap-${unique}.tmp`);
}

export function isTemporaryFile(file: string): boolean {
  return /(?:^|[\\/])\.fnwrap-\d+-[a-z\d]*\.tmp$/.test(file);
}

/** Named like something that fnwrap made and `unwrap` may have to remove. */
export function isLeftover(file: string): boolean {
  return hasRuntimeName(file) || isTemporaryFile(file);
}

export function isGeneratedOrMinified(file: string, text: string): boolean {
  if (/[.-]min\.[cm]?js$/.test(file)) return true;
  const [header] = LEADING_COMMENTS.exec(text.slice(0, 2000))!;
  return GENERATED.test(header) || isMinified(text);
}

/** Most of the text is in very long lines of code. One long string, such as an image, is not that. */
function isMinified(text: string): boolean {
  let packed = 0;
  for (let start = 0, end; start < text.length; start = end + 1) {
    // Past all the short lines in reach at once.
    end = text.lastIndexOf("\n", start + LONG_LINE - 1);
    if (end >= start) continue;
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    if (end - start < LONG_LINE) continue;
    const signs = text.slice(start, start + 5000).match(/\)\{|;[a-z]|=>\S/g) ?? [];
    if (signs.length >= 10) packed += end - start;
  }
  return packed > text.length / 2;
}
