import { type Block, blockOf, isOtherMarkup } from "./block.ts";
import type { Scanner } from "./scanner.ts";
import { OpenElements, readRawText, readTag, type Tag } from "./tags.ts";

const AT_TOP = /<!--|<(?=[a-z])/gi;
const IN_TEMPLATE = /<!--|\{\{|<\/([^\s<>]+)|<(?=[a-z])/gi;
const RAW = /^(?:script|style|textarea|title)$/;

/** At the top of a Vue file, every element but `<template>` holds plain text. */
export function vueBlocks(scanner: Scanner): Block[] {
  const blocks: Block[] = [];
  const last = scanner.text.lastIndexOf("<script");
  for (let match; (match = scanner.take(AT_TOP)) && match.index <= last;) {
    if (match[0] === "<!--") {
      scanner.close("-->", "this comment", match.index);
      continue;
    }
    scanner.position = match.index;
    const tag = readTag(scanner, "none");
    if (tag.name === "template" && !tag.isEmpty && !isOtherMarkup(tag)) skipTemplate(scanner, tag);
    else {
      const content = readRawText(scanner, tag);
      const role = tag.attributes.has("setup") ? "instance" : "shared";
      // Vue passes over a block with nothing in it.
      const isBlank = !scanner.text.slice(content.start, content.end).trim();
      if (tag.name === "script" && !isBlank) blocks.push(...blockOf(tag, content, role));
    }
  }
  return blocks;
}

function skipTemplate(scanner: Scanner, template: Tag): void {
  const elements = new OpenElements();
  elements.open(template);
  /** The depth of the element with `v-pre`, inside which `{{` is text. */
  let verbatimFrom = Infinity;
  while (elements.all.length > 0) {
    const match = scanner.take(IN_TEMPLATE);
    if (!match) throw scanner.unclosed("<template>", template.start);
    const { 0: sign, 1: closed, index } = match;
    if (elements.all.length < verbatimFrom) verbatimFrom = Infinity;
    if (closed) elements.close(closed);
    else if (sign === "<!--") scanner.close("-->", "this comment", index);
    else if (sign === "<") {
      scanner.position = index;
      const tag = readTag(scanner, "none");
      if (RAW.test(tag.name)) readRawText(scanner, tag);
      else if (!tag.isEmpty) {
        elements.open(tag);
        if (tag.attributes.has("v-pre")) verbatimFrom = Math.min(verbatimFrom, elements.all.length);
      }
    } else if (verbatimFrom === Infinity) scanner.close("}}", "this {{", index);
  }
}
