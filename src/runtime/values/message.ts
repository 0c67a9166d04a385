/* eslint-disable no-var -- see index.ts */
import { formatDuration } from "../core/clock.ts";
import type { Site } from "../core/site.ts";
import { printText } from "./print-primitive.ts";
import { printArguments, printThrown, printValue } from "./print.ts";
import { findProperty } from "./reflect.ts";
import { isSecretName } from "./secrets.ts";
import { parseTemplate, type Placeholder, type TemplatePart } from "./template.ts";

/** What a message may say about a call. */
export interface Facts {
  site: Site;
  args: object;
  count: number;
  /** In milliseconds. */
  elapsed: number;
  ret: unknown;
  err: unknown;
}

var parsedTemplates: Map<string, TemplatePart[]> | undefined;

export function renderMessage(template: string, facts: Facts): string {
  let text = "";
  for (const part of partsOf(template)) {
    text += typeof part === "string" ? part : renderPlaceholder(part, facts);
  }
  return text;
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

function renderPlaceholder({ path, quoted }: Placeholder, facts: Facts): string {
  const { site } = facts;
  if (path.length === 1) {
    if (path[0] === "args") return printArguments(facts.args, site);
    if (path[0] === "err" && typeof facts.err !== "string") return printThrown(facts.err, site);
  }
  let value = placeholderRoot(path[0], facts);
  for (let i = 1; i < path.length; i++) {
    if (value === undefined || value === null) return "undefined";
    const property = findProperty(value, path[i]);
    if (!("value" in property)) return property.get || property.set ? "[Getter]" : "[Proxy]";
    value = property.value;
  }
  const secretName = site.redact === false ? undefined : path.find(isSecretName);
  if (typeof value === "string" && !secretName) return printText(value, quoted);
  return printValue(value, site, secretName);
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
