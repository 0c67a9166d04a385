import { astroBlocks } from "./astro.ts";
import type { Block } from "./block.ts";
import { Scanner } from "./scanner.ts";
import { svelteBlocks } from "./svelte.ts";
import { vueBlocks } from "./vue.ts";

/** The scripts of a component file, in order. Throws a `FileError` if that is not certain. */
export function blocksOf(text: string, path: string): Block[] {
  const scanner = new Scanner(text, path);
  if (/\.astro$/i.test(path)) return astroBlocks(scanner);
  const blocks = /\.vue$/i.test(path) ? vueBlocks(scanner) : svelteBlocks(scanner);
  const second = blocks.find((block, index) =>
    blocks.slice(0, index).some(({ role }) => role === block.role),
  );
  if (second) throw scanner.error("this is the second script of its kind", second.start);
  return blocks;
}

/** False, too, for a file whose scripts cannot be found: whoever parses it will say so. */
export function hasTypedScript(text: string, path: string): boolean {
  try {
    return blocksOf(text, path).some(({ lang }) => lang !== "jsx");
  } catch {
    return false;
  }
}
