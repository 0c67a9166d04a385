import type { Block } from "./block.ts";
import { skipCode } from "./code.ts";
import type { Scanner } from "./scanner.ts";
import { OpenElements, readRawText, readTag } from "./tags.ts";

const BEFORE_FENCE = /\s+|<!--[^]*?-->/y;
const FENCE = /---/y;
const NEXT = /<!--|<\/([^\s<>]*)\s*>|<(?=[a-z>])|\{/gi;
const RAW = /^(?:script|style|textarea|math)$/;
/** Astro leaves a script in one of these as it is. */
const INERT = ["svg", "noscript", "template"];

/** The frontmatter, and the scripts that Astro bundles: those without attributes, at any depth. */
export function astroBlocks(scanner: Scanner): Block[] {
  const blocks: Block[] = [];
  while (scanner.take(BEFORE_FENCE));
  if (scanner.take(FENCE)) {
    const start = scanner.position;
    blocks.push({ start, end: skipCode(scanner, "---"), lang: "ts", role: "frontmatter" });
  }
  const last = scanner.text.lastIndexOf("<script");
  const elements = new OpenElements();

  function step(): boolean {
    const match = scanner.take(NEXT);
    if (!match) return false;
    const { 0: sign, 1: closed, index } = match;
    if (sign === "<!--") scanner.close("-->", "this comment", index);
    else if (sign === "{") skipCode(scanner, "}", element);
    else if (closed !== undefined) elements.close(closed);
    else {
      scanner.position = index;
      const tag = readTag(scanner, "unquoted");
      if (RAW.test(tag.name) || tag.attributes.has("is:raw")) {
        const content = readRawText(scanner, tag);
        const isBundled = tag.attributes.size === 0 && !INERT.some((name) => elements.has(name));
        if (tag.name === "script" && isBundled) {
          blocks.push({ ...content, lang: "ts", role: "client" });
        }
      } else if (!tag.isEmpty) elements.open(tag);
    }
    return true;
  }

  /** `{items.map((item) => <li>It's {item}</li>)}` */
  function element(): void {
    const [start, depth] = [scanner.position, elements.all.length];
    do {
      if (!step()) throw scanner.unclosed("this element", start);
    } while (elements.all.length > depth);
  }

  while (scanner.position <= last && step());
  return blocks;
}
