// The lines of a `.jsonl` trace. docs/trace-format.md is the contract.
import { clockOrigin, now } from "../core/clock.ts";
import { currentFrame } from "../core/depth.ts";
import { escapeControls } from "../core/escape.ts";
import { builtinModule, host } from "../core/host.ts";
import type { Writer } from "../core/shared.ts";
import type { Site } from "../core/site.ts";
import { sharedState } from "../core/state.ts";

export type CallKind = "generator" | "entry-only" | "render";

export function enterEvent(
  id: number,
  parent: number,
  name: string,
  args: string,
  place: string,
  kind?: CallKind,
): string {
  const call = `"id":${id},"parent":${parent},"name":${jsonString(name)},"args":${jsonString(args)}${place}`;
  return `${eventHead()},"event":"enter",${call}${kind ? `,"kind":"${kind}"}` : "}"}`;
}

export function placeFields(file: string | undefined, line: number | undefined): string {
  return file ? `,"file":${jsonString(file)}${line ? `,"line":${line}` : ""}` : "";
}

export function exitEvent(
  id: number,
  name: string,
  threw: boolean,
  value: string,
  changed: string,
): string {
  const event = threw ? ',"event":"throw","id":' : ',"event":"return","id":';
  const end = changed === "" ? "}" : `,"changed":${jsonString(changed)}}`;
  return `${eventHead()}${event}${id},"name":${jsonString(name)},"value":${jsonString(value)}${end}`;
}

export function logEvent(site: Site, level: string, text: string): string {
  const place = `"parent":${currentFrame()?.id ?? 0},"name":${jsonString(escapeControls(site.name))}`;
  return `${eventHead()},"event":"log",${place},"level":${jsonString(level)},"text":${jsonString(text)}}`;
}

export function droppedEvent(lines: number): string {
  return `${eventHead()},"event":"dropped","lines":${lines}}`;
}

function eventHead(): string {
  const { head, origin } = (sharedState().writer ??= newWriter());
  const time = Math.floor((origin + now()) * 1000);
  // Two small integers turn into text much faster than one of 16 digits.
  const seconds = Math.floor(time / 1e6);
  return head + seconds + ("" + (1e6 + time - seconds * 1e6)).slice(1);
}

// The time tells apart runs that share a pid. `Math.random` would shift a seeded sequence.
function newWriter(): Writer {
  const origin = clockOrigin();
  const thread = builtinModule<{ threadId: number }>("worker_threads")?.threadId ?? 0;
  const started = Math.floor((origin + now()) * 1000).toString(36);
  return {
    head: `{"v":1,"writer":"${host().process?.pid ?? 0}.${thread}.${started}","time":`,
    origin,
  };
}

function jsonString(text: string): string {
  return /[^ !#-[\]-~]/.test(text) ? JSON.stringify(text) : '"' + text + '"';
}
