/* eslint-disable no-var -- see index.ts */
import { formatDuration } from "../core/clock.ts";
import { printString } from "./print-primitive.ts";
import { type Facts, printAbout, printArguments, printThrown, printValue } from "./print.ts";
import type { Printer } from "./printer.ts";
import { behindProxy } from "./reactive.ts";
import { findProperty, isObject } from "./reflect.ts";
import { secrecyOfParameter, secrecyOfResult, secrecyUnder } from "./secret-names.ts";
import { parseTemplate, type Placeholder, type TemplatePart } from "./template.ts";

var parsedTemplates: Map<string, TemplatePart[]> | undefined;

export function renderMessage(template: string, facts: Facts): string {
  if (template.includes("{args}")) facts.noted = true;
  return printAbout(facts, (_, printer) => {
    let text = "";
    for (const part of partsOf(template)) {
      text += typeof part === "string" ? part : renderPlaceholder(part, facts, printer);
    }
    return text;
  });
}

function partsOf(template: string): TemplatePart[] {
  let parts = (parsedTemplates ??= new Map<string, TemplatePart[]>()).get(template);
  if (parts) return parts;
  try {
    parts = parseTemplate(template);
  } catch {
    // Only a message that was edited by hand gets here, and it is still worth seeing.
    parts = [template];
  }
  parsedTemplates.set(template, parts);
  return parts;
}

function renderPlaceholder({ path, quoted }: Placeholder, facts: Facts, printer: Printer): string {
  const { site } = facts;
  if (path.length === 1) {
    if (path[0] === "args") return printArguments(facts, printer);
    if (path[0] === "err" && typeof facts.err !== "string") return printThrown(facts, printer);
  }
  let value = placeholderRoot(path[0], facts);
  let secret =
    path[0] === "ret"
      ? secrecyOfResult(site.name, facts.args, printer)
      : secrecyOfParameter(path[path[0] === "args" ? 1 : 0], site, printer);
  for (let i = 1; i < path.length; i++) {
    if (value === undefined || value === null) return "undefined";
    const holder = isObject(value) ? behindProxy(value) : value;
    if (holder !== value && typeof holder === "string") return holder;
    const property = findProperty(holder, path[i]);
    if (!("value" in property)) return property.get || property.set ? "[Getter]" : "[Proxy]";
    value = property.value;
    secret = secrecyUnder(path[i], printer, secret);
  }
  if (typeof value === "string") return printString(value, printer, secret, quoted);
  return printValue(value, printer, secret);
}

function placeholderRoot(name: string, facts: Facts): unknown {
  switch (name) {
    case "fn":
      return facts.site.name;
    case "file":
      return facts.site.file;
    case "elapsed":
      return formatDuration(facts.elapsed);
    case "args":
    case "ret":
    case "err":
    case "count":
      return facts[name];
    default:
      return (facts.args as Record<string, unknown>)[name];
  }
}
