import { type Block, blockOf, isOtherMarkup } from "./block.ts";
import { skipCode } from "./code.ts";
import type { Scanner } from "./scanner.ts";
import { OpenElements, readRawText, readTag } from "./tags.ts";

const NEXT = /<!--|<\/([^\s<>]+)|<(?=[a-z])|\{\s*\/(\w+)\s*\}|\{(?:\s*#(\w+))?/gi;
const RAW = /^(?:script|style|textarea)$/;

/** A script is the component's unless it is inside an element, or a block such as `{#if}`. */
export function svelteBlocks(scanner: Scanner): Block[] {
  const blocks: Block[] = [];
  const { text } = scanner;
  const last = text.lastIndexOf("<script");
  const elements = new OpenElements();
  /** The outermost element around the latest nested script. If it never ends, that is in doubt. */
  let holder: OpenElements["all"][number] | undefined;
  const isInDoubt = (): boolean => holder !== undefined && holder === elements.all[0];
  for (let match; (match = scanner.take(NEXT)) && (match.index <= last || isInDoubt());) {
    const { 0: sign, 1: closed, 2: closedBlock, 3: block, index } = match;
    if (sign === "<!--") scanner.close("-->", "this comment", index);
    else if (closed || closedBlock) elements.close(closed ?? `{#${closedBlock}}`);
    else if (sign === "<") {
      scanner.position = index;
      const tag = readTag(scanner, "anywhere");
      const { name, attributes } = tag;
      if (!RAW.test(name) && !isOtherMarkup(tag)) {
        if (!tag.isEmpty) elements.open(tag);
        continue;
      }
      const content = readRawText(scanner, tag);
      if (name !== "script") continue;
      holder = elements.all[0];
      const isShared = attributes.has("module") || attributes.get("context") === "module";
      if (!holder) blocks.push(...blockOf(tag, content, isShared ? "shared" : "instance"));
    } else {
      if (block) elements.open({ name: `{#${block}}`, start: index });
      else scanner.position = index + 1;
      skipCode(scanner, "}");
    }
  }
  if (!isInDoubt()) return blocks;
  const { name, start } = holder!;
  throw scanner.unclosed(name.startsWith("{") ? name : `<${name}>`, start);
}
